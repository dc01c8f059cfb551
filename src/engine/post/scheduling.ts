/** Tasks on machines and resources. */
import { FALSE, type Lit } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import type { Int } from '../integers/integers.js';
import { Cumulative, type Task } from '../propagators/cumulative.js';
import { EdgeFinding } from '../propagators/edge-finding.js';
import { Energy } from '../propagators/energy.js';
import type { Rows } from './rows.js';

export function cumulative(rows: Rows, given: readonly Task[], capacity: Int): void {
  const { cnf, context, integers } = rows;
  const tasks = given.filter(({ duration, demand }) => integers.ub(duration) > 0 && integers.ub(demand) > 0);
  cnf.add(integers.ge(capacity, 0));
  new Cumulative(context, tasks, capacity);
  const large = tasks.filter(({ demand }) => 2 * integers.lb(demand) > integers.ub(capacity));
  if (large.length <= parameters.engine.orderedTasks) inPairs(rows, large);
  findEdges(rows, large);
  const energy = tasks.reduce((total, { duration, demand }) => total + integers.ub(duration) * integers.ub(demand), 0);
  if (large.length < tasks.length && tasks.length <= parameters.engine.energyTasks && energy < 2 ** 52)
    new Energy(context, tasks, capacity);
}

/** With `on`, only tasks whose entries there are equal; no more run at once than there are `machines`. */
export function noOverlap(
  rows: Rows,
  starts: readonly Int[],
  durations: readonly Int[],
  on?: readonly Int[],
  machines?: Int,
): void {
  const one = rows.integers.constant(1);
  const tasks = starts.map((start, i) => ({ start, duration: durations[i], demand: one }));
  if (on) inPairs(rows, tasks, on);
  if (!on || machines !== undefined) cumulative(rows, tasks, machines ?? one);
}

/** A literal for the order of each pair. Nogoods over those hold wherever in time the tasks lie. */
function inPairs(rows: Rows, tasks: readonly Task[], on?: readonly Int[]): void {
  const { cnf, integers } = rows;
  const mayRunPast = (a: Task, b: Task): boolean =>
    integers.ub(a.start) + integers.ub(a.duration) > integers.lb(b.start);
  const idle = tasks.map(({ duration }): Lit => integers.le(duration, 0));
  tasks.forEach((a, i) => {
    for (let j = 0; j < i; j++) {
      const b = tasks[j];
      if (!mayRunPast(a, b) || !mayRunPast(b, a)) continue;
      const [first, second] = [
        [a, b],
        [b, a],
      ].map(([p, q]) =>
        rows.row([
          [p.start, 1],
          [p.duration, 1],
          [q.start, -1],
        ]),
      );
      const excuses = [idle[i], idle[j], on ? rows.zero(rows.difference(on[i], on[j]), false) : FALSE];
      if (excuses.some((excuse) => excuse !== FALSE))
        cnf.addClause([rows.atMost(first), rows.atMost(second), ...excuses]);
      else {
        const order = rows.newLiteral();
        rows.requireAtMost(first, order);
        rows.requireAtMost(second, -order);
      }
    }
  });
}

function findEdges({ context, integers }: Rows, given: readonly Task[]): void {
  const tasks = given.filter(({ duration }) => integers.lb(duration) > 0);
  if (tasks.length <= 2 || tasks.length > parameters.engine.orderedTasks) return;
  const lengths = tasks.map(({ duration }) => integers.lb(duration));
  new EdgeFinding(
    context,
    tasks.map(({ start }) => start),
    lengths,
  );
  new EdgeFinding(
    context,
    tasks.map(({ start }, i) => integers.view(start, -1, -lengths[i])),
    lengths,
  );
}
