// The bit-set searches as WebAssembly with SIMD, beside the same source as plain TypeScript, on the same trees.
import { join } from 'node:path';
import { build } from 'esbuild';
import { randomEdges, randomFrom } from './instances.js';
import { machine, printTable, scratchDirectory } from './measure.js';

const outfile = join(scratchDirectory(), 'simd.mjs');
const contents = ['simd/search', 'simd/independent', '../graph/lists'].map((name) => `export * from './${name}.js';`);
const resolveDir = join(import.meta.dirname, '../src/auto');
await build({ stdin: { contents: contents.join('\n'), resolveDir }, bundle: true, format: 'esm', outfile });
const { fastestModule, independentQuestion, listsOf, ownSubtrees, PLAIN, search } = await import(outfile);

function graphOf(n, edges) {
  const graph = Array.from({ length: n }, () => []);
  for (const [a, b] of randomEdges(n, edges, randomFrom(n)).edges) {
    graph[a].push(b);
    graph[b].push(a);
  }
  return graph;
}

function dominating(n, degree, target) {
  const links = listsOf(graphOf(n, (n * degree) / 2).map((neighbours, v) => [v, ...neighbours]));
  return { name: 'dense', sizes: [n, n], links, target };
}

const QUESTIONS = {
  'a dominating set of 6: 250 vertices of degree 55': dominating(250, 55, 6),
  'a dominating set of 5: 500 vertices of degree 160': dominating(500, 160, 5),
  'an independent set of 66: 200 vertices of degree 10': independentQuestion(graphOf(200, 1000), 66),
  'an independent set of 14: 400 vertices of degree 200': independentQuestion(graphOf(400, 40_000), 14),
};

function timed(question, searches) {
  const start = performance.now();
  const running = search(question, ownSubtrees(), searches);
  let work = 0;
  for (let step = running.next(); !step.done; step = running.next()) work += step.value;
  return { work, seconds: (performance.now() - start) / 1000 };
}

console.log(machine());
const rows = Object.entries(QUESTIONS).map(([name, question]) => {
  const [simd, plain] = [fastestModule(), PLAIN].map((searches) => timed(question, searches));
  if (simd.work !== plain.work) throw new Error(`the twins search different trees for ${name}`);
  return [name, simd.seconds.toFixed(2), plain.seconds.toFixed(2), (plain.seconds / simd.seconds).toFixed(1)];
});
printTable(['question', 'WebAssembly, s', 'TypeScript, s', 'speed-up'], rows);
