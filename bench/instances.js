// The benchmark's instances, by family. Generated ones have shuffled vertex numbers, and are plain PACE files.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const DATA = process.env.NVALUE_DATA ?? join(import.meta.dirname, '../../shared/data');
export const HARDER = process.env.NVALUE_HARDER ?? join(import.meta.dirname, '../../shared/harder');

export function randomFrom(seed) {
  let state = seed * 7919 + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function pairsWhere(n, joined) {
  const edges = [];
  for (let a = 0; a < n; a++) for (let b = 0; b < a; b++) if (joined(a, b)) edges.push([a, b]);
  return { n, edges };
}

const board = (side, moves) =>
  pairsWhere(side * side, (a, b) =>
    moves(Math.abs(Math.floor(a / side) - Math.floor(b / side)), Math.abs((a % side) - (b % side))),
  );

export function randomEdges(n, count, random) {
  const edges = new Map();
  while (edges.size < count) {
    const [a, b] = [random(), random()].map((x) => Math.floor(x * n)).sort((p, q) => p - q);
    if (a !== b) edges.set(a * n + b, [a, b]);
  }
  return { n, edges: [...edges.values()] };
}

function geometric(n, degree, random) {
  const [x, y] = [0, 1].map(() => Float64Array.from({ length: n }, random));
  return pairsWhere(n, (a, b) => (x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 < degree / Math.PI / n);
}

/** Like a road map: a square lattice with a quarter of its edges missing, so the average degree is near 3. */
function lattice(n, random) {
  const side = Math.round(Math.sqrt(n));
  return pairsWhere(n, (a, b) => (a - b === side || (a - b === 1 && a % side > 0)) && random() < 0.75);
}

/** A pair for each variable and a triple for each clause. With so many clauses, the formula is seldom satisfiable. */
function formula(variables, random) {
  const below = (bound) => Math.floor(random() * bound);
  const pairs = Array.from({ length: variables }, (_, x) => [2 * x, 2 * x + 1]);
  const clauses = Array.from({ length: Math.round(4.5 * variables) }, () => [0, 1, 2].map(() => below(2 * variables)));
  return { n: 2 * variables, edges: [...pairs, ...clauses], format: 'hs' };
}

export const GENERATORS = {
  formula,
  queens: (side) => board(side, (down, across) => down === 0 || across === 0 || down === across),
  knights: (side) => board(side, (down, across) => down * across === 2),
  grid: (side) => board(side, (down, across) => down + across === 1),
  geometric: (n, random) => geometric(n, 6, random),
  lattice,
  sparse: (n, random) => randomEdges(n, 1.5 * n, random),
  dense: (n, random) => randomEdges(n, Math.round((0.2 * n * (n - 1)) / 2), random),
  pairs: (n, random) => ({ ...randomEdges(n, 4.5 * n, random), format: 'hs' }),
  path: (n) => ({ n, edges: Array.from({ length: n - 1 }, (_, i) => [i, i + 1]) }),
};

export const shuffledBy = (random) => (items) =>
  items
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);

export function generate(directory, family, size, seed = 1) {
  const random = randomFrom(seed + size);
  const { n, edges, format = 'ds' } = GENERATORS[family](size, random);
  const shuffled = shuffledBy(random);
  const numbers = shuffled(Array.from({ length: n }, (_, i) => i + 1));
  const file = join(directory, `${family}-${size}.${format === 'ds' ? 'gr' : 'hgr'}`);
  writeFileSync(
    file,
    `p ${format} ${n} ${edges.length}\n${shuffled(edges)
      .map((set) => `${set.map((v) => numbers[v]).join(' ')}\n`)
      .join('')}`,
  );
  return file;
}

const published = (folder, pattern) => () => {
  if (existsSync(join(DATA, folder)))
    return readdirSync(join(DATA, folder))
      .filter((name) => pattern.test(name))
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => join(DATA, folder, name));
  console.error(`skipped: there is no ${join(DATA, folder)}; set NVALUE_DATA`);
  return [];
};

/** The files of a folder of HARDER, each with its published optimum if there is one. */
export function harderFiles(folder) {
  if (!existsSync(join(HARDER, folder))) {
    console.error(`skipped: there is no ${join(HARDER, folder)}; set NVALUE_HARDER`);
    return [];
  }
  const index = readFileSync(join(HARDER, 'INDEX.tsv'), 'utf8')
    .split('\n')
    .map((line) => line.split('\t'));
  return readdirSync(join(HARDER, folder)).map((name) => ({
    name: name.replace('.gz', ''),
    file: join(HARDER, folder, name),
    optimum: Number(index.find(([path]) => path === `${folder}/${name}`)?.[1]) || undefined,
  }));
}

const generated =
  (family, ...sizes) =>
  (directory, seed) =>
    sizes.map((size) => generate(directory, family, size, seed));

export const FAMILIES = {
  pace: published('pace', /gr$/),
  colouring: published('col', /col$/),
  rlfap: published('xcsp3', /^Rlfap/),
  queens: generated('queens', 10, 12),
  knights: generated('knights', 11),
  grid: generated('grid', 12),
  geometric: generated('geometric', 1000, 20000),
  lattice: generated('lattice', 1500),
  sparse: generated('sparse', 1500, 10000),
  dense: generated('dense', 250),
  pairs: generated('pairs', 200),
};
