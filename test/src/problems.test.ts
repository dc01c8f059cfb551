import { expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { generate } from '../../src/problems/index.js';

it.each([
  ['A', 100, 10, 250, 52, 8],
  ['B', 50, 15, 120, 116, 6],
  ['C', 40, 20, 80, 240, 6],
  ['D', 200, 15, 600, 85, 8],
  ['E', 60, 30, 150, 350, 6],
  ['n=5,d=2,m=10,t=4,N=1', 5, 2, 10, 4, 1],
  ['B,N=9', 50, 15, 120, 116, 9],
])('random:%s has its stated shape', (name, n, d, m, t, N) => {
  const { domains, constraints } = generate(`random:${name}:17`);
  const tables = constraints.slice(0, -1);
  expect([domains.length, domains[0].size, constraints.at(-1).count.value]).toEqual([n, d, N]);
  expect(new Set(tables.filter(({ vars: [a, b] }) => a >= 0 && a < b && b < n).map(({ vars }) => `${vars}`)).size).toBe(
    m,
  );
  expect(tables.map(({ tuples }) => new Set(tuples.map(String)).size)).toEqual(Array(m).fill(t));
});

it.each(['random:B', 'intervals:30', 'hall:30', 'jobs:30', 'spread:30'])(
  '%s is the same for a seed, and differs between seeds',
  (family) => {
    expect(generate(`${family}:1`)).toEqual(generate(`${family}:1`));
    expect(generate(`${family}:1`)).not.toEqual(generate(`${family}:2`));
  },
);

it.each([
  ['jobs:10', /expected jobs:SIZE:SEED/],
  ['spread:999999:1', /999,999 jobs; at most/],
  ['golomb:0', /expected golomb:MARKS/],
  ['golomb:31', /31 marks; at most 30/],
  ['random:F:1', /one of A to E/],
  ['random:n=5:1', /give d, m, t, N too/],
  ['random:A,m=9999:1', /only 4950 pairs/],
])('refuses %s', (spec, message) => expect(() => generate(spec)).toThrow(message));

it.each(['jobs', 'spread'])('%s always has a schedule', async (family) => {
  for (const size of [1, 2, 3, 12, 40]) {
    for (const seed of [1, 2]) {
      const options = {
        encoding: 'occs',
        solver: 'lab',
        [family === 'jobs' ? 'atMost' : 'atLeast']: family === 'jobs' ? size : 1,
      };
      expect((await solve(`${family}:${size}:${seed}`, options)).status).toBe('SATISFIABLE');
    }
  }
});

// The lengths are those of OEIS A003022.
it.each([0, 1, 3, 6, 11, 17, 25].map((length, i) => [i + 1, length]))(
  'the shortest Golomb ruler of %i marks has length %i',
  async (marks, length) => {
    const result = await solve(`golomb:${marks}`, { encoding: 'occs', solver: 'lab' });
    expect(result).toMatchObject({ status: 'OPTIMUM', objective: length });
  },
);
