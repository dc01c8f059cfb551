// Models far too wide for a literal a value, through the public functions. Each is a small one in a finer unit of time.
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { count, solve } from '../../../src/index.js';
import { interval, product } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

const expression = (expr) => ({ type: 'expression', expr });
const WIDEST = '-500000000000000..500000000000000';

it('finds the makespan of brute force, in any unit and from any origin', async () => {
  const random = new Random(4);
  for (let round = 0; round < rounds(6, 80); round++) {
    const tasks = interval(0, 3).map((i) => ({
      name: `t${i}`,
      release: random.below(3),
      length: 1 + random.below(3),
      demand: 1 + random.below(2),
    }));
    const capacity = 2 + random.below(2);
    const fits = (starts) =>
      starts[0] + tasks[0].length <= starts[3] &&
      starts.every(
        (time) =>
          tasks.reduce(
            (load, task, i) => load + task.demand * (starts[i] <= time && time < starts[i] + task.length),
            0,
          ) <= capacity,
      );
    const makespans = product(tasks.map(({ release }) => interval(release, 12)))
      .filter(fits)
      .map((starts) => Math.max(...tasks.map(({ length }, i) => starts[i] + length)));
    const [unit, origin] = [10 ** random.below(13) + 1, random.below(2) * 1_700_000_000_003];
    const model = {
      variables: Object.fromEntries(
        tasks.map(({ name, release }) => [name, `${origin + unit * release}..${origin + unit * 12}`]),
      ),
      constraints: [
        {
          type: 'cumulative',
          starts: tasks.map(({ name }) => name),
          durations: tasks.map(({ length }) => unit * length),
          demands: tasks.map(({ demand }) => demand),
          capacity,
        },
        expression(`le(add(t0,${unit * tasks[0].length}),t3)`),
      ],
      minimize: { expr: `max(${tasks.map(({ name, length }) => `add(${name},${unit * length})`)})` },
    };
    const objective = origin + unit * makespans.reduce((a, b) => Math.min(a, b));
    expect(await solve(model), JSON.stringify(model)).toMatchObject({ status: 'OPTIMUM', objective });
  }
});

it('refutes a cycle, and names it', async () => {
  const constraints = ['lt(x,y)', 'ne(z,x)', 'lt(y,x)'].map(expression);
  const result = await solve({ variables: { x: WIDEST, y: WIDEST, z: WIDEST }, constraints }, { explain: true });
  expect(result).toMatchObject({ status: 'UNSATISFIABLE', conflict: [0, 2], conflictMinimal: true });
});

it('counts solutions, and sets of values', async () => {
  const constraints = [
    ...['le(dist(x,y),1)', 'eq(mod(x,200000000000000),0)'].map(expression),
    { type: 'atMostNValue', vars: ['x', 'y'], count: 2 },
  ];
  // x is one of five multiples, and y is it or a neighbour.
  const model = { variables: { x: WIDEST, y: WIDEST }, constraints };
  expect(await count(model)).toMatchObject({ count: 15, complete: true });
  expect(await count(model, { sets: true })).toMatchObject({ count: 15, complete: true });
  expect(await count({ ...model, minimize: { expr: 'dist(x,y)' } })).toMatchObject({ count: 5, objective: 0 });
});
