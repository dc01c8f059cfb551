// npm's MiniZinc as a command. It has a file system of its own, so the files that the arguments name are copied in,
// a solver's with its library, and that of `--fzn` is copied out. NODE_PATH must hold bench/node_modules.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { minizinc } from '../../test/minizinc/wasm.js';

const words = process.argv.slice(2);
const output = words.includes('--fzn') ? words[words.indexOf('--fzn') + 1] : undefined;
const files = {};
for (const path of words.filter((word) => isAbsolute(word) && word !== output)) {
  files[basename(path)] = readFileSync(path, 'utf8');
  if (!path.endsWith('.msc')) continue;
  const library = join(dirname(path), 'lib');
  for (const name of readdirSync(library)) files[`lib/${name}`] = readFileSync(join(library, name), 'utf8');
}

const args = words.map((word) => (isAbsolute(word) ? basename(word) : word));
const { status, stdout, stderr, outputFiles } = await minizinc(args, {
  files,
  outputFiles: output ? [basename(output)] : [],
});
if (output && status === 0) writeFileSync(output, outputFiles[basename(output)]);
process.stdout.write(stdout);
process.stderr.write(stderr);
process.exitCode = status;
