/**
 * The greatest of some quantities, and a choice between two, by big-M rows whose M is as small as the quantities' ranges
 * allow. `halves` says which way the result is held: it can always be exact, and only the half that is asked for is kept.
 */
import { commonUnit, fixed, type Linear, minus, type Program, sum, times, valueIn } from './program.js';
import type { Scaled } from './scale.js';
import type { Halves } from './usage.js';

export function negated({ origin, unit, steps, least, most }: Scaled): Scaled {
  return { origin: 0 - origin, unit, steps: times(-1, steps), least: 0 - most, most: 0 - least };
}

/** The same quantities in one unit, from the least of their values. */
function aligned(pieces: readonly Scaled[]): Scaled[] {
  const lows = pieces.map(({ origin, unit, least }) => origin + unit * least);
  const origin = lows.reduce((a, b) => Math.min(a, b));
  const units = pieces.map(({ unit, least, most }) => (least < most ? unit : 0));
  const unit = commonUnit([...units, ...lows.map((low) => low - origin)]);
  return pieces.map(({ steps, least, most }, i) => {
    const [start, stride] = [(lows[i] - origin) / unit, units[i] / unit];
    const moved = sum([fixed(start), times(stride, minus(steps, fixed(least)))]);
    return { origin, unit, steps: moved, least: start, most: start + stride * (most - least) };
  });
}

/** Where the 0/1 `guard` is 1, `left` is at most `right`. */
function atMostWhere(program: Program, left: Scaled, right: Scaled, guard: Linear): void {
  const reach = left.most - right.least;
  if (reach > 0) program.require(left.steps, '<=', sum([right.steps, times(reach, minus(fixed(1), guard))]));
}

export function greatest(program: Program, given: readonly Scaled[], { atMost, atLeast }: Halves): Scaled {
  const pieces = aligned(given);
  const [least, most] = (['least', 'most'] as const).map((end) =>
    pieces.reduce((a, piece) => Math.max(a, piece[end]), 0),
  );
  const valuesIn = (columns: ArrayLike<number>): number[] => pieces.map(({ steps }) => valueIn(steps, columns));
  const steps = program.column(`m${program.columns.length}`, least, most, (_, columns) =>
    valuesIn(columns).reduce((a, b) => Math.max(a, b)),
  );
  const result = { ...pieces[0], steps, least, most };
  if (atMost) for (const piece of pieces) atMostWhere(program, piece, result, fixed(1));
  if (!atLeast) return result;
  const selectors = pieces.map((piece) => {
    const selector = program.column(`g${program.columns.length}`, 0, 1, (_, columns) =>
      Number(valueIn(piece.steps, columns) === valueIn(steps, columns)),
    );
    atMostWhere(program, result, piece, selector);
    return selector;
  });
  program.require(sum(selectors), '>=', fixed(1));
  return result;
}

/** `literal` gives a 0/1 quantity that is 1 only where the condition has that truth, and can be 1 wherever it has. */
export function chosen(
  program: Program,
  literal: (truth: boolean) => Linear,
  ifTrue: Scaled,
  ifFalse: Scaled,
  { atMost, atLeast }: Halves,
): Scaled {
  const [a, b] = aligned([ifTrue, ifFalse]);
  const range = { ...a, least: 0, most: Math.max(a.most, b.most) };
  const areFixed = a.least === a.most && b.least === b.most;
  // Held one way only, it is the better of two numbers just where that has been earned.
  const truth = !(areFixed && atMost !== atLeast) || atMost === a.least < b.least;
  const earned = literal(truth);
  if (!areFixed || atMost === atLeast) program.require(sum([earned, literal(!truth)]), '>=', fixed(1));
  const holds = truth ? earned : minus(fixed(1), earned);
  if (areFixed) return { ...range, steps: sum([fixed(b.least), times(a.least - b.least, holds)]) };

  const steps = program.column(`m${program.columns.length}`, 0, range.most, (_, columns) =>
    valueIn((valueIn(holds, columns) === 1 ? a : b).steps, columns),
  );
  const result = { ...range, steps };
  for (const [piece, guard] of [
    [a, holds],
    [b, minus(fixed(1), holds)],
  ] as const) {
    if (atMost) atMostWhere(program, piece, result, guard);
    if (atLeast) atMostWhere(program, result, piece, guard);
  }
  return result;
}
