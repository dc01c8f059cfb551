/** One solve on a worker: read the problem, pick its route, and search. */
import { solveAuto } from '../auto/auto.js';
import { at, NValueError } from '../base/errors.js';
import type { ProofSink, SolverContext } from '../base/solver.js';
import type { NogoodFilter, NogoodSummary } from '../lab/nogoods.js';
import type { Problem } from '../model/problem.js';
import { descend } from '../search/descend.js';
import { Findings } from '../search/findings.js';
import { searchInOrder } from '../search/in-order.js';
import { openSession, type SolveSettings } from '../search/session.js';
import { isForWideSearch, searchWide } from '../search/wide.js';
import type { Host } from './host.js';
import { loadProblem, type ProblemRequest, reportOutline } from './load.js';
import { NogoodStream } from './nogood-stream.js';
import { type ProofOutcome, type ProofRequest, searchAndProve } from './refute.js';

export interface SolveRequest extends ProblemRequest, SolveSettings, Pick<SolverContext, 'seed' | 'learn' | 'branch'> {
  threads: number;
  proof?: ProofRequest['proof'];
  /** Streams the nogoods that pass, and sums up all of them. */
  nogoods?: NogoodFilter;
}

export interface SolveValue extends ProofOutcome {
  summary?: NogoodSummary;
}

interface Search extends SolveRequest {
  /** Takes the clauses that this search learns. */
  proofSink?: ProofSink;
}

interface Route {
  takes(search: Search): boolean;
  /** Why `auto`'s own search, which is the strongest, is not used. */
  because?: string;
  follow(findings: Findings, search: Search, host: Host): Promise<NogoodSummary | void>;
}

/** The first row that takes a search has it. */
const ROUTES: readonly Route[] = [
  { takes: ({ solver }) => solver === 'highs', follow: byHighs, because: 'HiGHS gets the whole linear program' },
  { takes: ({ encoding }) => encoding !== 'auto', follow: byOneFormula, because: 'a named encoding is posted as is' },
  { takes: ({ solverCommand }) => !!solverCommand, follow: byOneFormula, because: 'an external solver gets one file' },
  { takes: ({ solver }) => solver !== 'cadical', follow: byOneFormula, because: 'its own search needs CaDiCaL' },
  { takes: ({ proofSink }) => !!proofSink, follow: byOneFormula, because: 'a proof refutes one formula' },
  { takes: ({ nogoods }) => !!nogoods, follow: byOneFormula, because: 'nogoods are learned from one formula' },
  { takes: () => true, follow: byAuto },
];

export async function solveJob(request: SolveRequest, host: Host): Promise<SolveValue> {
  return solveProblem(await loadProblem(request, host), request, host);
}

export async function solveProblem(problem: Problem, request: SolveRequest, host: Host): Promise<SolveValue> {
  reportOutline(problem, host);
  return at(request.source.name, () => {
    const findings = new Findings(problem, host.report);
    const { proof } = request;
    if (!proof) return routeEach(findings, request, host);
    return searchAndProve(findings, { ...request, proof }, host, (changes) =>
      routeEach(findings, { ...request, ...changes }, host),
    );
  });
}

function routeEach(findings: Findings, search: Search, host: Host): Promise<SolveValue> {
  // Nogoods are learned from one formula, and a linear program's numbers must stay small.
  const folding = search.nogoods ? 'all' : search.solver === 'highs' ? 'none' : 'prices';
  return searchInOrder(findings, folding, (stage) => route(stage, search, host));
}

async function route(findings: Findings, search: Search, host: Host): Promise<SolveValue> {
  const { because, follow } = ROUTES.find(({ takes }) => takes(search))!;
  if (because) host.report({ type: 'note', message: `auto: no presolve here, since ${because}` });
  const summary = await follow(findings, search, host);
  return summary ? { summary } : {};
}

function byAuto(findings: Findings, search: Search, host: Host): Promise<void> {
  return solveAuto(findings, search, {
    ...host,
    seed: search.seed,
    note: (message) => host.report({ type: 'note', message: `auto: ${message}` }),
    threads: search.threads,
    askForHelp: (assistance) => host.report({ type: 'help', assistance }),
  });
}

async function byOneFormula(findings: Findings, search: Search, host: Host): Promise<NogoodSummary | undefined> {
  const { seed, learn, branch, proofSink } = search;
  const nogoods = search.nogoods && new NogoodStream(search.nogoods, host);
  const tracer = { ...nogoods?.tracer, proof: proofSink };
  const context = { ...host, seed, learn, branch, tracer };
  if (isForWideSearch(findings.problem, search, context)) {
    searchWide(findings, search, context, (cnf) => nogoods?.start(cnf));
    return nogoods?.finish(true);
  }
  const session = await openSession(findings.problem, search, context);
  nogoods?.start(session.cnf);
  descend(session, findings);
  session.close();
  return nogoods?.finish(search.solver === 'lab');
}

async function byHighs(findings: Findings, search: Search, host: Host): Promise<void> {
  const { solveWithHighs } = await import('../search/highs.js');
  await solveWithHighs(findings, search, { ...host, seed: search.seed });
  if (findings.settled || host.stopped()) return;
  const warn = (outcome: string): void =>
    host.report({ type: 'warning', message: `HiGHS's floating point proves nothing on this model, ${outcome}` });
  try {
    await byAuto(findings, { ...search, encoding: 'auto', solver: 'cadical' }, host);
    warn('so the default solver took over');
  } catch (error) {
    if (!(error instanceof NValueError) || error.code !== 'limit') throw error;
    warn(`and the default solver cannot take over: ${error.message}`);
  }
}
