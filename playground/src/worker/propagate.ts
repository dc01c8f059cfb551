import { propagate, type Propagation, type Value } from 'nvalue-sat';
import type { Encoding } from '../encodings.js';
import { byValue, cellIn } from '../words.js';
import type { Task } from './task.js';

/** Variables, and values, in the largest grid that is drawn. */
const LARGEST_GRID = 40;
/** The steps kept of an explanation, from its end. */
const STEPS = 60;
/** A click should be answered in a second or two. */
const MAX_CLAUSES = 3_000_000;

type Full = NonNullable<Propagation['explanations']>[number];

export interface Explanation extends Omit<Full, 'text'> {
  skipped: number;
  /** The names of the cells in all of its steps. */
  cells: string[];
}

export interface Outcome extends Omit<Propagation, 'explanations'> {
  explanations: Explanation[];
}

export interface Propagated {
  variables: number;
  /** How many values each encoding removes; nothing, where it fails. */
  removed: { encoding: string; count?: number }[];
  values: number;
  /** Absent for a model that is too large to draw. */
  grid?: { values: Value[]; outcomes: Outcome[] };
}

function sizeOf(domains: Propagation['before']): number {
  return Object.values(domains).reduce((total, domain) => total + widthOf(domain), 0);
}

/** A wide domain comes as ranges. */
function widthOf(domain: readonly (number | string)[]): number {
  const spans = domain.map((value) => /^(-?\d+)\.\.(-?\d+)$/.exec(String(value)));
  return spans.reduce((total, span) => total + (span ? Number(span[2]) - Number(span[1]) : 0), domain.length);
}

/** `ΣA[2..4]{1..3}` is part of the count that feeds `E[2..4]`. */
function cellBehind(words: string): string | undefined {
  return cellIn(words.replace(/^ΣA(.*\])\{\d+\.\.\d+\}/, 'E$1'))?.name;
}

function shortened({ fact, given, steps }: Full): Explanation {
  const cells = steps.flatMap(({ because, so }) => [...because, so]).flatMap((words) => cellBehind(words) ?? []);
  const skipped = Math.max(steps.length - STEPS, 0);
  return { fact, given: given.slice(0, STEPS), steps: steps.slice(skipped), skipped, cells: [...new Set(cells)] };
}

export async function propagateTask(
  { input, options }: Task,
  settings: { encoding: Encoding[]; assume: string[] },
): Promise<Propagated> {
  const all = { ...options, ...settings, maxClauses: MAX_CLAUSES };
  // Explanations can be far larger than the model, so its size is found without them.
  const plain = await propagate(input, all);
  const domains = Object.values(plain[0].declared);
  const values = new Set(domains.flat());
  const summary = {
    variables: domains.length,
    values: domains.reduce((most, domain) => Math.max(most, widthOf(domain)), values.size),
    removed: plain.map(({ encoding, before, domains }) => ({
      encoding,
      count: domains && sizeOf(before) - sizeOf(domains),
    })),
  };
  if (Math.max(domains.length, summary.values) > LARGEST_GRID) return summary;
  const explained = await propagate(input, { ...all, explain: true, cells: true });
  const outcomes = explained.map((outcome) => ({ ...outcome, explanations: outcome.explanations!.map(shortened) }));
  return { ...summary, grid: { values: [...values].sort(byValue), outcomes } };
}
