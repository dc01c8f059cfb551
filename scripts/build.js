// Bundles each entry point into one file: loading the modules one by one takes longer than a small solve does. The
// command and the worker are CommonJS, which starts 25 ms sooner, and get a code cache. The licences of what is
// compiled in are collected.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { buildSimd } from './build-simd.js';
import { buildWeb } from './build-web.js';
import { writeCarried } from './carried.js';
import { noticesOf } from './notices.js';

const shared = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['#nvalue-carried', '#nvalue-carried-render', 'canvas'],
  metafile: true,
  logLevel: 'warning',
};

const commonJs = {
  ...shared,
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  supported: { 'dynamic-import': false },
  minifyWhitespace: true,
  lineLimit: 200,
};

/** Keeps the bulk of yargs out of the command's bundle, where even code that never runs takes time to parse. */
const helpApart = {
  name: 'help-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\.\/help\.js$/ }, ({ resolveDir }) =>
      resolveDir === resolve('src/cli') ? { path: './help.cjs', external: true } : undefined,
    ),
};

/** All works without the caches, only later, so a failure here does not fail the build. */
async function recordCaches() {
  const recorder = spawn(process.execPath, ['scripts/record-caches.js'], {
    stdio: 'ignore',
    timeout: 60_000,
    killSignal: 'SIGKILL',
  });
  const [status] = await once(recorder, 'exit');
  if (status !== 0) console.warn('No code cache was made. To see why, run: node scripts/record-caches.js');
}

const library = { index: 'src/index.ts', encodings: 'encodings/index.ts' };

// With --types, the declarations are written meanwhile, on another core.
if (process.argv.includes('--types')) {
  const tsc = spawn(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], {
    stdio: 'inherit',
  });
  tsc.on('exit', (status) => status === 0 || (process.exitCode = 1));
}

await buildSimd();
const web = buildWeb();
const builds = await Promise.all([
  build({ ...shared, format: 'esm', entryPoints: library }),
  // For loaders that cannot require an ES module, such as Jest's.
  build({ ...commonJs, entryPoints: library, define: { 'import.meta.url': '__filename' } }),
  build({
    ...commonJs,
    entryPoints: {
      cli: 'src/cli/main.ts',
      program: 'src/cli/program.ts',
      launch: 'src/hosts/node/launch.ts',
      'code-cache': 'src/hosts/node/code-cache.ts',
      worker: 'src/hosts/node/worker.ts',
      render: 'src/experiments/report/render.ts',
    },
    define: { 'import.meta.url': '__filename', 'import.meta.dirname': '__dirname' },
    plugins: [helpApart],
  }),
  build({
    ...commonJs,
    entryPoints: { help: 'src/cli/help.ts' },
    // yargs needs a real URL.
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;` },
  }),
]);
chmodSync('dist/cli.cjs', 0o755);
const caches = recordCaches();

const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/THIRD-PARTY-LICENSES', noticesOf([...inputs, ...(await writeCarried()), ...(await web)]));
await caches;
