// Problems about time, in coarse units, and the same problems in Unix seconds.
import { dice, named, record } from './families.js';

export const HOUR = 3600;
export const DAY = 24 * HOUR;
const NEW_YEAR = Date.UTC(2026, 0, 1) / 1000;

/** How the generators write that one time is at least so long after another. */
export const LAG = /^ge\(sub\((\w+),(\w+)\),(\d+)\)$/;

export const endsOf = (range) => range.split('..').map(Number);

/** As many days as visits, and windows of 3 to 12 days. */
export function windows(count, seed) {
  const { integer } = dice('windows', count, seed);
  const visits = named('visit', count);
  const variables = record(visits, () => {
    const first = integer(1, count);
    return `${first}..${first + integer(2, 11)}`;
  });
  return { variables, constraints: [], minimize: { nvalue: visits } };
}

/** Jobs of 2 to 8 hours over two days, which may start up to 6 hours late. There are machines enough for none to wait. */
export function machines(count, seed) {
  const { integer } = dice('machines', count, seed);
  const jobs = Array.from({ length: count }, () => ({
    first: integer(0, 47),
    wait: integer(1, 6),
    hours: integer(2, 8),
  }));
  const runningAt = (time) => jobs.filter(({ first, hours }) => first <= time && time < first + hours).length;
  const enough = Math.max(...jobs.map(({ first }) => runningAt(first)));
  const [starts, on] = [named('start', count), named('machine', count)];
  return {
    variables: {
      ...record(starts, (_, i) => `${jobs[i].first}..${jobs[i].first + jobs[i].wait}`),
      ...record(on, () => `1..${enough}`),
    },
    constraints: [{ type: 'noOverlap', starts, durations: jobs.map(({ hours }) => hours), on }],
    minimize: { nvalue: on },
  };
}

/**
 * The model in Unix seconds, with no common step and the same optimum. `unit` is the seconds in one of its units.
 *
 * Windows widen by under a quarter of a unit at each end, and lags and durations shrink by at most half a unit in all,
 * so a coarse solution stays one. Conversely, round the times of a fine solution down to a grid of whole units. More than
 * half of the grid's offsets respect the windows, and a lag that shrank by s seconds rules out at most s of them.
 * So some offset gives a coarse solution, and rounding adds no value.
 */
export function inSeconds(model, unit, seed) {
  const { integer } = dice('seconds', seed);
  const overlap = model.constraints.find(({ type }) => type === 'noOverlap');
  const times = overlap?.starts ?? model.minimize.nvalue;
  const lengthCount = overlap?.durations.length ?? model.constraints.length;
  const shortened = (length) => unit * length - integer(0, Math.floor(unit / 2 / lengthCount));
  const margin = () => integer(0, unit / 4 - 1);
  const widened = ([first, last]) => `${NEW_YEAR + unit * first - margin()}..${NEW_YEAR + unit * last + margin()}`;
  const convert = (constraint) =>
    constraint === overlap
      ? { ...overlap, durations: overlap.durations.map(shortened) }
      : { ...constraint, expr: constraint.expr.replace(LAG, (_, a, b, lag) => `ge(sub(${a},${b}),${shortened(lag)})`) };
  return {
    ...model,
    variables: { ...model.variables, ...record(times, (name) => widened(endsOf(model.variables[name]))) },
    constraints: model.constraints.map(convert),
  };
}
