// Compiles the searches of src/auto/simd to WebAssembly, over the SIMD twin of their rows of bits.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

const FOLDER = 'src/auto/simd';
const OUTPUT = 'dist/simd.js';
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --initialMemory 1'.split(' ');
/** A function of up to this many nodes is inlined, which takes in all the rows' functions. */
const INLINED_SIZE = 160;

const ENTRY = ['dense', 'independent']
  .flatMap((name) =>
    ['layOut', 'link', 'start', 'run'].map(
      (call) => `export { ${call} as ${name}_${call} } from './${name}-search.js';`,
    ),
  )
  .join('\n');

function sourceOf(path) {
  const name = basename(path).replace('.js.ts', '.ts').replace('rows.ts', 'rows.simd.ts');
  if (name === 'entry.ts') return ENTRY;
  if (!existsSync(`${FOLDER}/${name}`)) return null;
  return readFileSync(`${FOLDER}/${name}`, 'utf8').replaceAll(': number', ': i32');
}

/** The compiler takes seconds to load, so the output is kept while its sources are the same. */
export async function buildSimd() {
  const sources = [readFileSync(import.meta.filename), ...readdirSync(FOLDER).map(sourceOf)];
  const stamp = `// ${createHash('sha256').update(sources.join()).digest('hex')}\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(stamp)) return;
  const [asc, { default: binaryen }] = await Promise.all([
    import('assemblyscript/asc'),
    import('assemblyscript/binaryen'),
  ]);
  binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
  let bytes;
  const { error, stderr } = await asc.main(['entry.ts', '--outFile', 'simd.wasm', ...FLAGS], {
    readFile: sourceOf,
    writeFile: (_, contents) => (bytes = contents),
    listFiles: () => [],
  });
  if (error) throw new Error(`${FOLDER} does not compile: ${error.message}\n${stderr}`);
  mkdirSync('dist', { recursive: true });
  writeFileSync(OUTPUT, `${stamp}export const compiled = '${Buffer.from(bytes).toString('base64')}';\n`);
}
