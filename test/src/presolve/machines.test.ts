import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { solve } from '../../../src/index.js';
import { interval, product } from '../../support/brute.js';
import { rounds } from '../../support/long.js';

it('finds the fewest machines, alike or not, with the tasks whole or in pairs', async () => {
  const random = new Random(19);
  const notes = new Set();
  for (let round = 0; round < rounds(24, 300); round++) {
    const tasks = interval(0, 3).map((i) => {
      const first = random.below(5);
      const machines = round % 4 === 3 ? interval(1, 4).filter((m) => m === i + 1 || random.below(3)) : [1, 2, 4];
      return {
        s: `s${i}`,
        m: `m${i}`,
        starts: interval(first, first + random.below(3)),
        length: 1 + random.below(3),
        machines,
      };
    });
    // One pair in ten is free to overlap, which no `noOverlap` can say.
    const inPairs = round % 2 === 0;
    const pairs = tasks
      .flatMap((_, i) => interval(0, i - 1).map((j) => [i, j]))
      .filter(() => !inPairs || random.below(10));
    const before = (a, b) => `le(add(${a.s},${a.length}),${b.s})`;
    const apart = ([a, b]) => ({ type: 'expression', expr: `or(ne(${a.m},${b.m}),${before(a, b)},${before(b, a)})` });
    const [starts, on] = [tasks.map(({ s }) => s), tasks.map(({ m }) => m)];
    const constraints = inPairs
      ? pairs.map((pair) => apart(pair.map((i) => tasks[i])))
      : [{ type: 'noOverlap', starts, durations: tasks.map(({ length }) => length), on }];
    const variables = Object.fromEntries(
      tasks.flatMap((task) => [
        [task.s, task.starts],
        [task.m, task.machines],
      ]),
    );
    const model =
      round % 3 === 0
        ? {
            variables: { ...variables, N: '1..4' },
            constraints: [...constraints, { type: 'atMostNValue', vars: on, count: 'N' }],
            minimize: 'N',
          }
        : { variables, constraints, minimize: { nvalue: on } };

    let fewest = Infinity;
    for (const at of product(tasks.map((task) => task.starts))) {
      const clashes = pairs.filter(([i, j]) => at[i] < at[j] + tasks[j].length && at[j] < at[i] + tasks[i].length);
      for (const machines of product(tasks.map((task) => task.machines)))
        if (clashes.every(([i, j]) => machines[i] !== machines[j])) fewest = Math.min(fewest, new Set(machines).size);
    }
    const result = await solve(model, { verbose: true, onProgress: ({ note }) => notes.add(`${inPairs} ${note}`) });
    expect(result, JSON.stringify(model)).toMatchObject(
      fewest === Infinity ? { status: 'UNSATISFIABLE' } : { status: 'OPTIMUM', objective: fewest },
    );
  }
  expect([...notes].filter((note) => /machines are alike/.test(note))).toHaveLength(2);
});
