import type { Layout } from '../formats/layout.js';
import { type ProblemSource, readProblem } from '../formats/read.js';
import type { InputFormatName } from '../formats/table.js';
import { boundObjective, type Bounds } from '../model/bound.js';
import { at } from '../base/errors.js';
import { HEAP_BYTES, needRoom } from '../base/room.js';
import { areListable } from '../model/domain.js';
import { type FlatProblem, isCnf, type Problem, soleNValue } from '../model/problem.js';
import { withholdClaims } from './assumed.js';
import type { Host } from './host.js';
import { ledgerOf } from './ledger.js';

export interface ProblemRequest extends Bounds {
  source: ProblemSource;
  inputFormat?: InputFormatName;
  /** Whether the caller will draw up a solution's account. */
  ledger?: boolean;
  layout?: Layout;
}

/** Every job on a problem starts here. */
export async function loadProblem(request: ProblemRequest, host: Host): Promise<Problem> {
  const warn = (message: string): void => host.report({ type: 'warning', message });
  const { name } = request.source;
  let read = await readProblem(request.source, request.inputFormat, warn, request.layout);
  if ('lines' in read) {
    const { unflatten } = await import('../presolve/unflatten.js');
    read = at(name, () => unflatten(read as FlatProblem, name));
  }
  const listed = areListable(read.domains) ? valuesIn(read) : 0;
  needRoom(HEAP_BYTES.item * (read.names.length + read.constraints.length) + HEAP_BYTES.value * listed);
  withholdClaims(read, request, name, host);
  if (request.ledger) host.report({ type: 'ledger', ledger: ledgerOf(read) });
  return at(name, () => boundObjective(read, request));
}

function valuesIn({ domains }: Problem): number {
  return domains.reduce((total, domain) => total + domain.size, 0);
}

export function reportOutline(problem: Problem, host: Host): void {
  const { names, objective } = problem;
  host.report({
    type: 'outline',
    outline: {
      names,
      labels: problem.labels,
      isCnf: isCnf(problem),
      sense: objective?.sense,
      hasUsed: !!soleNValue(problem),
      values: valuesIn(problem),
    },
  });
}
