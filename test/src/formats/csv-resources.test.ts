import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseArguments } from '../../../src/cli/arguments.js';
import { INPUT_OPTIONS } from '../../../src/api/options.js';
import { describeProof } from '../../../src/api/proof.js';
import type { Command } from '../../../src/cli/command.js';
import { solve, type SolveOptions } from '../../../src/index.js';
import { sheet } from '../../support/sheets.js';

const solved = (lines: string, options: object) =>
  solve(Buffer.from(lines.replaceAll('|', '\n')), { threads: 1, ...options } as SolveOptions);

const MACHINES = 'vm,cpu,ram|a,4,48|b,4,48|c,4,48';

describe('several resources', () => {
  it('come from repeated flags', async () => {
    const command = { name: 'solve', operands: {}, options: INPUT_OPTIONS } as unknown as Command;
    const args = 'solve --size ram --capacity 64 --size cpu --capacity 16 --item a --item vm'.split(' ');
    expect(await parseArguments(args, [command])).toMatchObject({
      flags: { item: 'vm', size: ['ram', 'cpu'], capacity: ['64', '16'] },
    });
  });

  it('all hold, as brute force finds', async () => {
    const size = fc.integer({ min: 1, max: 6 });
    const property = fc.asyncProperty(fc.array(fc.tuple(size, size), { minLength: 5, maxLength: 5 }), async (vms) => {
      let fewest = 5;
      for (let code = 0; code < 5 ** 5; code++) {
        const hosts = [...code.toString(5).padStart(5, '0')];
        const load = (host: string, k: number) => vms.reduce((sum, vm, i) => sum + (hosts[i] === host ? vm[k] : 0), 0);
        if (hosts.every((host) => load(host, 0) <= 7 && load(host, 1) <= 9))
          fewest = Math.min(fewest, new Set(hosts).size);
      }
      const text = ['vm,cpu,ram', ...vms.map((vm, i) => [`v${i}`, ...vm])].join('|');
      expect((await solved(text, { item: 'vm', size: ['cpu', 'ram'], capacity: [7, 9] })).objective).toBe(fewest);
    });
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });

  // Only one machine fits the cheap host's cores, and only one the middle host's memory: 1 + 3 + 7.
  it.each([
    ['vm,cpu,ram,X,Y,Z|a,4,48,1,3,7|b,4,48,1,3,7|c,4,48,1,3,7|cores,,,4,16,16|memory,,,256,64,256', { wide: true }],
    [
      `vm,cpu,ram,host,price,cores,memory|${[...'abc'].flatMap((vm) => ['X,1,4,256', 'Y,3,16,64', 'Z,7,16,256'].map((host) => `${vm},4,48,${host}`)).join('|')}`,
      { option: 'host', cost: 'price' },
    ],
  ])('may each have a capacity an option', async (text, shape) => {
    const options = { item: 'vm', size: ['cpu', 'ram'], capacity: ['cores', 'memory'], ...shape };
    expect((await solved(text, options)).objective).toBe(11);
  });

  it('are each in the command that a proof names', () => {
    const { command } = describeProof('p.drat', 't.csv', { item: 'vm', size: ['ram', 'cpu'], capacity: [64, 16] }, {});
    expect(command).toBe('nvalue encode t.csv --item vm --size ram --size cpu --capacity 64 --capacity 16');
  });

  it('are one where there is one size, and the last capacity counts', async () => {
    expect((await solved(MACHINES, { item: 'vm', size: 'ram', capacity: [64, 100] })).objective).toBe(2);
  });

  it.each([
    [{ size: ['ram', 'cpu'], capacity: 64 }, 'found 2 sizes and 1 capacity'],
    [{ size: ['ram', 'cpu'], capacity: [1, 2, 3] }, 'found 2 sizes and 3 capacities'],
    [{ size: ['ram', 7], capacity: [1, 2] }, 'size must be text'],
    [{ size: 'ram', capacity: [] }, 'capacity must be a header or a number'],
  ])('are refused as %j', (options, message) =>
    expect(solved(MACHINES, { item: 'vm', ...options })).rejects.toThrow(message),
  );
});

describe('what needs quantities', () => {
  const PRICED = { item: 'card', option: 'seller', cost: 'price' };

  it('takes the cheapest of two listings', async () => {
    const { prices, warnings } = await sheet('card,seller,price|Bolt,ann,1.00|Bolt,ann,0.80|Bolt,bob,0.9', PRICED);
    expect(prices).toEqual({ Bolt: { ann: 0.8, bob: 0.9 } });
    expect(warnings).toEqual([expect.stringContaining('costs 1 here, but 0.8 in row 3')]);
  });

  it.each([
    ['card,Qty needed,seller,price|Bolt,4,ann,5', PRICED],
    ['card,Stückzahl,ann|Bolt,4,5', { item: 'card', wide: true }],
  ])('warns of the unread quantity in %s', async (text, layout) => {
    const { prices, warnings } = await sheet(text, layout);
    expect([prices, warnings]).toEqual([{ Bolt: { ann: 5 } }, [expect.stringContaining('looks like a quantity')]]);
  });
});
