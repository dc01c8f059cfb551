import { encode, type EncodeOptions, type Progress, type Result, solve, type Value } from 'nvalue-sat';
import { type Encoding, isPropagator } from '../encodings.js';
import { byValue, clipped } from '../words.js';
import type { Task } from './task.js';

/** How much of an answer the page gets. The download has all of it. */
const SHOWN = { variables: 200, groups: 50, members: 30, used: 500, lines: 30, characters: 500 };

/** A download is held in memory, at some twenty bytes a clause. */
const EXPORTED_CLAUSES = 10_000_000;

interface Group {
  value: Value;
  size: number;
  members: string[];
}

export interface Solved extends Pick<Result, 'status' | 'objective' | 'objectives' | 'bound' | 'used' | 'explanation'> {
  elapsedMs: number;
  variables: number;
  /** The first variables, and the first values with those that take them. */
  assignment: [string, Value][];
  groups: Group[];
  /** How many values are taken at all, and how many of them NValue counts. */
  taken: number;
  counted?: number;
  /** Whether `N` holds that count, as in a graph's model. It is then in no group. */
  hasN: boolean;
  /** The whole result, as JSON. */
  file: Blob;
}

function shortened(lines: readonly string[]): string[] {
  const shown = lines.slice(0, SHOWN.lines).map((line) => clipped(line, SHOWN.characters));
  return lines.length > SHOWN.lines ? [...shown, '… and more, in the download'] : shown;
}

export async function solveTask(
  { input, options, tell }: Task<Progress>,
  { encoding, timeout }: { encoding: Encoding; timeout?: number },
): Promise<Solved> {
  const start = performance.now();
  const solver = isPropagator(encoding) ? 'lab' : undefined;
  const result = await solve(input, { ...options, encoding, solver, timeout, explain: true, onProgress: tell });
  const { status, objective, objectives, bound, used, explanation } = result;
  const entries = Object.entries(result.assignment ?? {});
  const groups = new Map<Value, Group>();
  const hasN = used !== undefined && result.assignment?.N === used.length;
  for (const [name, value] of entries) {
    if (hasN && name === 'N') continue;
    if (!groups.has(value)) groups.set(value, { value, size: 0, members: [] });
    const group = groups.get(value)!;
    group.size++;
    if (group.size <= SHOWN.members) group.members.push(clipped(name));
  }
  return {
    status,
    objective,
    objectives,
    bound,
    elapsedMs: performance.now() - start,
    explanation: explanation && shortened(explanation),
    variables: entries.length,
    assignment: entries.slice(0, SHOWN.variables),
    groups: [...groups.values()].sort((a, b) => byValue(a.value, b.value)).slice(0, SHOWN.groups),
    taken: groups.size,
    used: used?.slice(0, SHOWN.used),
    counted: used?.length,
    hasN,
    file: new Blob([JSON.stringify(result, undefined, 2), '\n'], { type: 'application/json' }),
  };
}

export async function exportTask(
  { input, options }: Task,
  settings: Pick<EncodeOptions, 'encoding' | 'format'>,
): Promise<Blob> {
  const pieces: Blob[] = [];
  const onData = (bytes: Uint8Array): void => void pieces.push(new Blob([bytes.slice()]));
  await encode(input, { ...options, ...settings, maxClauses: EXPORTED_CLAUSES, onData });
  return new Blob(pieces, { type: 'text/plain' });
}
