/** One run's result: a line of a results file. docs/how-to/experiments.md defines the format. */
import type { Status } from '../api/result.js';
import type { NogoodSummary } from '../lab/nogoods.js';
import type { Stats } from '../search/findings.js';
import type { Settings } from './grid.js';

export const FORMAT = 1;
export const OUTCOMES = ['solved', 'timeout', 'refused', 'crashed'] as const;

export interface Row {
  format: number;
  /** A hash of the instance's name and hash and the settings: two rows of one run have the same. */
  id: string;
  experiment?: string;
  instance: string;
  /** SHA-256 of the file, or of a generated problem's name. Absent if the file could not be read. */
  instanceHash?: string;
  settings: Settings;
  versions: Record<string, string>;
  outcome: (typeof OUTCOMES)[number];
  status: Status;
  message?: string;
  sense?: 'minimize' | 'maximize';
  objective?: number;
  bound?: number;
  /** The time to encode and solve; for a run that did not end, how long it went on. */
  seconds: number;
  /** The model's variables, and the sum of their domains' sizes. */
  size?: { variables: number; values: number };
  stats?: Stats;
  nogoods?: NogoodSummary;
}

/** The instance with its bounds: what a run was asked. */
export function questionOf({ instance, settings: { atMost, atLeast } }: Row): string {
  return `${instance}${atLeast === undefined ? '' : ` ≥ ${atLeast}`}${atMost === undefined ? '' : ` ≤ ${atMost}`}`;
}

/** How a run went about it, whatever its seed: `pyramid-bc lab 1uip vsids`. */
export function methodOf({ settings }: Pick<Row, 'settings'>): string {
  const { encoding, sum, impliedSum, solver, solverCommand, learn, branch } = settings;
  return [encoding, sum === 'unary' && sum, impliedSum && 'implied-sum', solver ?? solverCommand, learn, branch]
    .filter(Boolean)
    .join(' ');
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups: Map<string, T[]> = new Map();
  for (const item of items) if (groups.get(keyOf(item))?.push(item) === undefined) groups.set(keyOf(item), [item]);
  return groups;
}

/** One sentence for each question whose runs cannot all be right. */
export function disagreements(rows: readonly Row[]): string[] {
  const questions = groupBy(
    rows,
    ({ instanceHash, settings }) => `${instanceHash} ${settings.atMost} ${settings.atLeast}`,
  );
  return [...questions.values()].flatMap((group) => {
    const cost = (row: Row, value: number): number => (row.sense === 'maximize' ? -value : value);
    const upper = (row: Row): number =>
      row.status === 'SATISFIABLE' || row.status === 'OPTIMUM' ? cost(row, row.objective ?? 0) : Infinity;
    const lower = (row: Row): number => {
      const bound = row.status === 'OPTIMUM' ? row.objective : row.bound;
      return row.status === 'UNSATISFIABLE' ? Infinity : bound === undefined ? -Infinity : cost(row, bound);
    };
    const found = group.reduce((best, row) => (upper(row) < upper(best) ? row : best));
    const proved = group.reduce((best, row) => (lower(row) > lower(best) ? row : best));
    if (upper(found) >= lower(proved)) return [];
    const says = (row: Row): string =>
      `${methodOf(row)} (seed ${row.settings.seed}) says ${row.status}${row.objective === undefined ? '' : ` ${row.objective}`}` +
      (row.status === 'OPTIMUM' || row.bound === undefined ? '' : ` with bound ${row.bound}`);
    return [`runs disagree on ${questionOf(found)}: ${says(found)}, but ${says(proved)}`];
  });
}
