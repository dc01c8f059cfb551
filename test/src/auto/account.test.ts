import { afterEach, describe, expect, it, vi } from 'vitest';
import { solve } from '../../../src/index.js';
import { Share } from '../../../src/auto/schedule/share.js';
import { parameters, useParameters } from '../../../src/base/parameters.js';

const names = ({ stats }) => stats.methods.map(({ name }) => name);
const only = (...kept) =>
  Object.keys(parameters.weight)
    .filter((name) => !kept.includes(name))
    .map((name) => `weight.${name}=0`)
    .join();

afterEach(() => {
  vi.unstubAllEnvs();
  useParameters();
});

describe('the account of a run', () => {
  it('gives presolve the credit where nothing is left to search', async () => {
    const { stats } = await solve({ variables: { a: [1, 2], b: [2, 3] }, minimize: { nvalue: ['a', 'b'] } });
    expect(stats).toMatchObject({ methods: [{ name: 'presolve' }], foundBy: 'presolve', provedBy: 'presolve' });
  });

  it('counts the methods of a second thread, which gets the parameters too', async () => {
    vi.stubEnv('NVALUE_PARAMETERS', only('local-cores'));
    const result = await solve('queens:6', { threads: 2 });
    expect([result.objective, result.stats.provedBy]).toEqual([3, 'local-cores']);
    expect(names(result)).toEqual(['presolve', 'local-cores']);
  });

  it('is given after a stop, with no method that closed the bound', async () => {
    const controller = new AbortController();
    const onProgress = ({ objective }) => objective !== undefined && controller.abort();
    const result = await solve('queens:30', { threads: 1, signal: controller.signal, onProgress });
    expect(names(result)).toContain(result.stats.foundBy);
    expect(result.stats).not.toHaveProperty('provedBy');
  });

  it('names the one call that refutes a plain formula', async () => {
    const { stats } = await solve(new TextEncoder().encode('p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n'));
    expect([stats.foundBy, stats.provedBy]).toEqual([undefined, 'cdcl']);
  });
});

describe('parameters', () => {
  it.each(['weight.none=1', 'none.highs=1', 'weight.highs=-1', 'weight.highs'])('refuses %s', async (text) => {
    vi.stubEnv('NVALUE_PARAMETERS', text);
    await expect(solve('queens:4')).rejects.toMatchObject({ code: 'usage', message: expect.stringContaining(text) });
  });

  it('go back to their defaults', () => {
    const before = parameters.weight.highs;
    useParameters('weight.highs=0.5');
    expect(parameters.weight.highs).toBe(0.5);
    useParameters('weight.squeeze=2');
    expect(parameters.weight.highs).toBe(before);
  });
});

it('charges a method less by its weight, and more until it next succeeds', () => {
  const share = new Share(2, { grace: 99, memory: 0, most: 3 });
  expect([share.charge(100), share.charge(1000)]).toEqual([100, 1500]);
  share.succeed();
  expect(share.charge(100)).toBe(100);
});
