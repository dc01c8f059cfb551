/** The entry under Node. A page's is hosts/web/index.ts. */
import './hosts/node/install.js';

export { check, columns, count, decode, encode, nogoods, propagate, solve } from './library.js';
export { experiment, report } from './node-library.js';
export { type ErrorCode, NValueError } from './base/errors.js';

export type { Input } from './api/run.js';
export type { Grid } from './experiments/grid.js';
export type {
  Assignment,
  AssignmentOf,
  ConstraintSpec as Constraint,
  DomainSpec as Domain,
  Model,
  ModelDraft,
  ObjectiveSpec as Objective,
  Value,
} from './model/model.js';

export type { Encoded, EncodeOptions } from './api/encode.js';
export type { Count, CountOptions } from './api/enumerate.js';
export type { NogoodOptions, NogoodResult } from './api/nogoods.js';
export type { Progress } from './api/options.js';
export type { PropagateOptions } from './api/propagate.js';
export type { Answer, Listed as Solution, Result, Status } from './api/result.js';
export type { SolveOptions } from './api/solve.js';
export type { ExperimentResult } from './experiments/experiment.js';
export type { Row } from './experiments/row.js';
export type { Columns } from './formats/csv/advice.js';
export type { Decoded } from './formats/answer.js';
export type { Verdict } from './formats/solution.js';
export type { Nogood, NogoodSummary } from './lab/nogoods.js';
export type { Propagation } from './lab/propagate.js';
export type { Stats } from './search/findings.js';
