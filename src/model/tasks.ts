/** Reads the constraints on tasks. */
import { quote } from '../base/errors.js';
import type { Reader } from './amounts.js';
import type { Constraint } from './problem.js';
import type { ShapedConstraint } from './schema.js';
import type { Path } from './shape.js';
import { isConstant, type Term } from './term.js';
import { checkTasks, rangeOf } from './typing.js';

type Spec = Extract<ShapedConstraint, { type: 'noOverlap' | 'cumulative' }>;

export function readTasks(reader: Reader, spec: Spec, path: Path): Constraint {
  const matching = <T>(key: string, items: readonly T[]): readonly T[] =>
    items.length === spec.starts.length
      ? items
      : reader.fail([...path, key], `expected one for each of the ${spec.starts.length} starts, found ${items.length}`);
  const numbers = (key: string, items: readonly (string | number)[]): Term[] =>
    matching(key, items).map((item, i) => reader.number(item, [...path, key, i]));
  const tasks = { starts: numbers('starts', spec.starts), durations: numbers('durations', spec.durations) };
  const backwards = tasks.durations.findIndex((duration) => isConstant(duration) && duration.value < 0);
  if (backwards >= 0)
    reader.doubt([...path, 'durations', backwards], 'the duration is negative, so the task never runs');
  if (spec.type === 'noOverlap') {
    const on = spec.on && reader.variables(matching('on', spec.on), [...path, 'on']);
    if (on) reader.watchList(on, [], path, 'on');
    return reader.in(path, () => checkTasks({ type: 'noOverlap', ...tasks, on }, reader));
  }
  const demands = numbers('demands', spec.demands);
  const capacity = reader.number(spec.capacity, [...path, 'capacity']);
  demands.forEach((demand, i) => {
    const [least] = rangeOf(demand, reader);
    const found = isConstant(demand) ? `found ${least}` : `and ${quote(spec.demands[i])} may be ${least}`;
    if (least < 0) reader.fail([...path, 'demands', i], `a demand is never negative, ${found}`);
  });
  return reader.in(path, () => checkTasks({ type: 'cumulative', ...tasks, demands, capacity }, reader));
}
