/**
 * The files that are loaded while running. An installed package reads them from disk. Once a bundler has moved this code
 * away from them, they come from dist/carried.js, a packed copy that the bundler takes along and nobody else loads.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** scripts/carried.js packs the same ones. */
export type Asset =
  '#nvalue-worker' | 'cadical-wasm/cadical.wasm' | 'highs' | 'highs/runtime' | 'logic-solver/minisat.js';

/** Each asset gzipped, in base 64. */
export type Carried = Record<Asset, string>;

let carried: Carried | undefined;

export function useCarried(given: Carried | undefined): void {
  carried = given;
}

/** The script that starts a worker. Undefined in a user's bundle, where only our own package.json could have told. */
export function installedWorker(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve('#nvalue-launch');
  } catch {
    return undefined;
  }
}

/** To be awaited before a bundle starts its worker. */
export async function findAssets(): Promise<Carried | undefined> {
  if (!carried && !installedWorker()) carried = (await import('#nvalue-carried')).packed;
  return carried;
}

export function assetBytes(asset: Asset): Uint8Array {
  return carried ? unpack(carried[asset]) : readFileSync(createRequire(import.meta.url).resolve(asset));
}

function unpack(packed: string): Uint8Array {
  return process.getBuiltinModule('node:zlib').gunzipSync(Buffer.from(packed, 'base64'));
}

export function assetText(asset: Asset): string {
  return new TextDecoder().decode(assetBytes(asset));
}

/** What a CommonJS asset exports. */
export function assetModule<Exports>(asset: Asset): Exports {
  // Deno may take the file for an ES module, depending on where the program started.
  if (!carried && !process.versions.deno) return createRequire(import.meta.url)(asset);
  return evaluated(assetText(asset));
}

/** What the report's bundle exports. It is carried apart, so that only a bundle that draws reports holds it. */
export async function renderModule<Exports>(): Promise<Exports> {
  if (installedWorker()) return createRequire(import.meta.url)('#nvalue-render');
  return evaluated(new TextDecoder().decode(unpack((await import('#nvalue-carried-render')).packed['#nvalue-render'])));
}

function evaluated<Exports>(source: string): Exports {
  const module = { exports: {} };
  const run = new Function('module', 'exports', 'require', '__filename', '__dirname', source);
  run(module, module.exports, createRequire(process.execPath), process.execPath, '.');
  return module.exports as Exports;
}
