import * as api from 'nvalue-sat';
import type { Answer, Columns, Constraint, Decoded, Domain, ErrorCode, Model, ModelDraft } from 'nvalue-sat';
import type { NogoodSummary, Objective, Solution, SolveOptions, Stats, Value, Verdict } from 'nvalue-sat';
import type { EncodingName } from 'nvalue-sat/encodings';

const vars = ['bolt', 'nut'];
const weights = { Acme: 4.99, Globex: 7.5 };
const domain: Domain = ['Acme', 'Globex'];
const constraints: Constraint[] = [
  { type: 'binPacking', name: 'lorries', vars, sizes: [3, 5], capacity: 6 },
  { type: 'binPacking', vars, capacity: { Acme: 1, Globex: 2 } },
  { type: 'cardinality', vars, counts: { Acme: '0..1', Globex: 1 } },
  { type: 'atMostNValue', vars, weights, count: 9.5 },
];
const objective: Objective = { nvalue: vars, weights, costs: { bolt: weights }, expr: '1' };
const draft: ModelDraft = { variables: {}, constraints: [], minimize: [objective, { nvalue: vars }] };
for (const name of vars) draft.variables[name] = domain;
draft.constraints.push(...constraints);
export const model: Model = draft;

const answer: Answer = await api.solve(draft, { explain: true, encoding: 'lazy-pyramid', solver: 'lab' });
export const value: Value | undefined = answer.status === 'OPTIMUM' ? answer.assignment.bolt : undefined;
export const stats: Stats = answer.stats;
export const lists: (readonly number[] | undefined)[] = [answer.objectives, answer.conflict];
export const minimal: boolean | undefined = answer.conflictMinimal;
export const words: (string | undefined)[] = [answer.explanation?.[0]];
export const solutions: Solution[] | undefined = (await api.solve(model, { all: true })).solutions;

const found: Columns = await api.columns('offers.csv', { timeout: 1 });
export const headers: string[] = found.headers;
const long = { item: 'a', option: 'b', cost: 'c', weight: 'd', size: 'e', capacity: 'f', maxOptions: 2 };
const table: SolveOptions = { ...long, ...found.layout, capacity: 16, wide: true, apart: 'g', decimalMark: 'comma' };
await api.solve('offers.csv', { ...table, inputFormat: 'csv' });
await api.encode('offers.csv', { ...long, format: 'wcnf-old' });

export const verdict: Verdict = await api.check('offers.csv', 'answer.json', long);
export const all = [verdict.objectives, (await api.count('offers.csv', long)).objectives];
export const decoded: Decoded = await api.decode('a.lp', 'a.sol');
export const summary: NogoodSummary | undefined = (await api.nogoods('offers.csv', long)).summary;
export const least = (await api.propagate(model, { encoding: 'propagator-rc', cells: true })).cells?.['M[1..2]'].min;
export const code: ErrorCode = new api.NValueError('limit', 'why').code;
export const encoding: EncodingName = 'occs-gcc';
