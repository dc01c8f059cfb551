// Packs the files that are loaded while running into modules, for users' bundles: see src/hosts/node/assets.ts.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { relative } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

const MODULES = {
  'dist/carried.js': [
    '#nvalue-worker',
    'cadical-wasm/cadical.wasm',
    'highs',
    'highs/runtime',
    'logic-solver/minisat.js',
  ],
  'dist/carried-render.js': ['#nvalue-render'],
};

async function pack([module, assets]) {
  const paths = assets.map((asset) => createRequire(import.meta.url).resolve(asset));
  const packed = await Promise.all(paths.map((path) => promisify(gzip)(readFileSync(path), { level: 4 })));
  const carried = Object.fromEntries(assets.map((asset, i) => [asset, packed[i].toString('base64')]));
  writeFileSync(module, `export const packed = ${JSON.stringify(carried, null, 2)};\n`);
  return paths.map((path) => relative('.', path));
}

/** Gives the paths of what it packed. */
export async function writeCarried() {
  return (await Promise.all(Object.entries(MODULES).map(pack))).flat();
}
