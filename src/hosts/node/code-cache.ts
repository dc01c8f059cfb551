/**
 * Loads one of our CommonJS bundles with the bytecode that the build stored beside it, since parsing a bundle takes longer
 * than a small solve. V8 itself compares only its version, its flags and the source's length. So a cache opens with the
 * exact runtime and the whole source that it was made from, and any other is ignored.
 */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

export const cachePath = (bundle: string): string => `${bundle}.cache`;

function runtimeStamp(): Buffer {
  return Buffer.from(JSON.stringify([process.versions, process.platform, process.arch]));
}

function storedBytecode(bundle: string, source: Buffer): Buffer | undefined {
  let rest = readFileSync(cachePath(bundle));
  for (const expected of [runtimeStamp(), source]) {
    if (!expected.equals(rest.subarray(0, expected.length))) return undefined;
    rest = rest.subarray(expected.length);
  }
  return rest;
}

function run<Exports>(bundle: string, source: Buffer, cachedData?: Buffer): { exports: Exports; script: Script } {
  const wrapped = `(function(module,exports,require,__filename,__dirname){${source.toString()}\n})`;
  const script = new Script(wrapped, { filename: bundle, cachedData });
  const module = { exports: {} };
  script.runInThisContext()(module, module.exports, createRequire(bundle), bundle, dirname(bundle));
  return { exports: module.exports as Exports, script };
}

/** What the bundle at this absolute path exports. */
export function loadBundle<Exports>(bundle: string): Exports {
  const source = existsSync(cachePath(bundle)) ? readFileSync(bundle) : undefined;
  const bytecode = source && storedBytecode(bundle, source);
  return bytecode ? run<Exports>(bundle, source, bytecode).exports : createRequire(bundle)(bundle);
}

/** Loads a bundle afresh. `cache` gives the contents of its cache, with each function that has run by then. */
export function recordBundle<Exports>(bundle: string): { exports: Exports; cache(): Buffer } {
  const source = readFileSync(bundle);
  const { exports, script } = run<Exports>(bundle, source);
  return { exports, cache: () => Buffer.concat([runtimeStamp(), source, script.createCachedData()]) };
}
