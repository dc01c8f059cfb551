/**
 * Jobs of one day each, with windows and lags. Both are drawn around a hidden schedule, so there is always a solution.
 * A lag moves the bounds of other jobs at every decision, so that reasoning on bounds has work to do during search.
 */
import { within } from '../base/limits.js';
import { Random } from '../base/random.js';
import { type Domain, domainFrom, intervalOf } from '../model/domain.js';
import { type Constraint, fewestValues, type Problem, range, variablesNamed } from '../model/problem.js';
import { call, constant } from '../model/term.js';

const MOST_JOBS = 2000;

interface Shape {
  /** The last day. */
  horizon: number;
  /** A window reaches up to this many days to either side of the hidden day. */
  reach: number;
  /** Lags for each job. */
  lags: number;
  /** A lag joins two jobs that are at most this many places apart in the hidden order. */
  span: number;
  /** A lag allows up to this many days less, and up to this many more, than the hidden schedule has. */
  slack: number;
}

function schedule(n: number, seed: number, shape: Shape): { windows: Domain[]; lags: Constraint[] } {
  within(n, MOST_JOBS, 'jobs');
  const { horizon, reach, lags, span, slack } = shape;
  const random = new Random(seed);
  const days = Array.from({ length: n }, () => 1 + random.below(horizon)).sort((a, b) => a - b);
  const windows = days.map((day) =>
    range(Math.max(day - random.below(reach + 1), 1), Math.min(day + random.below(reach + 1), horizon)),
  );
  const constraints: Constraint[] = [];
  for (let k = 0; n > 1 && k < lags * n; k++) {
    const first = random.below(n - 1);
    const second = first + 1 + random.below(Math.min(span, n - 1 - first));
    const lag = call('sub', [second, first]);
    const hidden = days[second] - days[first];
    constraints.push(
      { type: 'expression', term: call('ge', [lag, constant(hidden - random.below(slack + 1))]) },
      { type: 'expression', term: call('le', [lag, constant(hidden + random.below(slack + 1))]) },
    );
  }
  return { windows: windows.map(domainFrom), lags: constraints };
}

/** The fewest days on which n jobs can be done. */
export function jobs(n: number, seed: number): Problem {
  const { windows, lags } = schedule(n, seed, { horizon: 2 * n, reach: 15, lags: 1, span: 20, slack: 6 });
  return fewestValues(windows, n, lags);
}

/** The most days over which n jobs can be spread. With n days and wide windows, crowded stretches come and go. */
export function spread(n: number, seed: number): Problem {
  const { windows, lags } = schedule(n, seed, { horizon: n, reach: 30, lags: 1.5, span: 15, slack: 10 });
  return {
    names: [...variablesNamed(n), 'N'],
    domains: [...windows, intervalOf(1, n)],
    constraints: [...lags, { type: 'atLeastNValue', vars: range(0, n - 1), count: n, except: [] }],
    objective: { sense: 'maximize', term: n },
  };
}
