import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cachePath, loadBundle, recordBundle } from '../../../src/hosts/node/code-cache.js';
import { ROOT, scratch } from '../../support/cli.js';

const folder = scratch();
/** Only Node's own loader gives a module an id. */
const source = (answer: number): string => `exports.answer = () => ({ answer: ${answer}, cached: !module.id });`;

function recorded(name: string): string {
  folder.write(name, source(1));
  const { exports, cache } = recordBundle<{ answer(): object }>(folder.path(name));
  exports.answer();
  writeFileSync(cachePath(folder.path(name)), cache());
  return folder.path(name);
}
const answerOf = (bundle: string): object => loadBundle<{ answer(): object }>(bundle).answer();

it('uses the cache that was made from a bundle', () => {
  expect(answerOf(recorded('same.cjs'))).toEqual({ answer: 1, cached: true });
});

it('ignores it once the bundle has changed, though not in length', () => {
  const bundle = recorded('changed.cjs');
  writeFileSync(bundle, source(2));
  expect(answerOf(bundle)).toEqual({ answer: 2, cached: false });
});

it('ignores the cache of another Node', () => {
  const bundle = recorded('other.cjs');
  const cache = readFileSync(cachePath(bundle), 'latin1');
  writeFileSync(cachePath(bundle), cache.replace(/"node":"\d/, '"node":"0'), 'latin1');
  expect(answerOf(bundle)).toEqual({ answer: 1, cached: false });
});

it.each([0, 40, -40])('survives a cache that ends at byte %i', (end) => {
  const bundle = recorded(`cut${end}.cjs`);
  writeFileSync(cachePath(bundle), readFileSync(cachePath(bundle)).subarray(0, end));
  expect(answerOf(bundle)).toMatchObject({ answer: 1 });
});

it('needs no cache', () => {
  folder.write('bare.cjs', source(3));
  expect(answerOf(folder.path('bare.cjs'))).toEqual({ answer: 3, cached: false });
});

it.each(['program.cjs', 'worker.cjs'])('is made by the build for %s', (name) => {
  const bundle = join(ROOT, 'dist', name);
  expect(readFileSync(cachePath(bundle)).includes(readFileSync(bundle))).toBe(true);
});
