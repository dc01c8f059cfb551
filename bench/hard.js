// Small dense graphs, hidden SAT problems, PACE's exact track and the DIMACS colourings.
// Usage: node bench/hard.js [dense] [hidden] [pace] [colouring] [threads] [--seed N] [--limit SECONDS]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { generate, harderFiles, randomEdges, randomFrom, shuffledBy } from './instances.js';
import { machine, printTable, requirePrograms, scratchDirectory } from './measure.js';
import { cell, geometricMean, ours, peer, requireAgreement, run } from './run.js';

const SHUFFLES = 10;
const { values, positionals } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, limit: { type: 'string' } },
  allowPositionals: true,
});
const random = randomFrom(Number(values.seed));
const shuffled = shuffledBy(random);
const directory = scratchDirectory();
const limitOr = (usual) => Number(values.limit ?? usual);
const solve = (file, limit, threads = 2) => run(ours([file, '--threads', `${threads}`], limit), limit);

function write(name, header, lines) {
  writeFileSync(join(directory, name), `${header}\n${lines.map((line) => `${line.join(' ')}\n`).join('')}`);
  return join(directory, name);
}

function proofs(folder, limit) {
  const rows = harderFiles(folder).map(({ name, file, optimum }) => {
    const own = solve(file, limit);
    requireAgreement(name, [own], optimum);
    console.error(name, cell(own));
    return [name, own.proved ? own.objective : (optimum ?? 'open'), cell(own)];
  });
  printTable([folder, 'optimum', `seconds, or [bound, best] after ${limit}`], rows);
}

/** The 3-SAT formula of a hitting set that has a pair for each variable and a triple for each clause, if it is one. */
function formulaOf(file) {
  const [header, ...lines] = gunzipSync(readFileSync(file))
    .toString()
    .split('\n')
    .filter((line) => /^[p\d]/.test(line));
  const sets = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const pairs = sets.filter((set) => set.length === 2);
  const literals = new Map(
    pairs.flatMap(([a, b], i) => [
      [a, i + 1],
      [b, -i - 1],
    ]),
  );
  if (
    !header.startsWith('p hs') ||
    literals.size !== 2 * pairs.length ||
    literals.size !== Number(header.split(' ')[2])
  )
    return undefined;
  const clauses = sets.filter((set) => set.length > 2).map((set) => set.map((value) => literals.get(value)));
  return { variables: pairs.length, clauses };
}

const TABLES = {
  dense() {
    const limit = limitOr(10);
    const degrees = shuffled(Array.from({ length: 30 }, (_, i) => 50 + (140 * i) / 29));
    const results = degrees.map((wanted, i) => {
      const n = Math.round(190 + (320 * i) / 29);
      const degree = Math.round(Math.min(wanted, n / 2));
      const { edges } = randomEdges(n, (n * degree) / 2, random);
      const file = write(
        'dense.gr',
        `p ds ${n} ${edges.length}`,
        edges.map(([a, b]) => [a + 1, b + 1]),
      );
      const runs = [solve(file, limit), run(peer('plain-dense.js')(file, limit), limit)];
      requireAgreement(`dense ${n}`, runs);
      console.error(n, degree, ...runs.map(cell));
      return runs;
    });
    const line = (name, some) => [
      name,
      some.length,
      some.length > 0 ? geometricMean(some.map(([own, plain]) => plain.seconds / own.seconds)).toFixed(1) : '',
    ];
    const proved = results.filter((runs) => runs.some((one) => one.proved));
    console.log(
      `Of 30, we prove ${results.filter(([own]) => own.proved).length} in ${limit} s, and the plain search ${results.filter(([, plain]) => plain.proved).length}.`,
    );
    printTable(
      ['dense graphs', 'count', 'our speed-up, geometric mean'],
      [
        line('all', results),
        line('that either proves', proved),
        line(
          'of those, where the plain search needs 1 s or more',
          proved.filter(([, plain]) => plain.seconds >= 1),
        ),
      ],
    );
  },
  hidden() {
    requirePrograms({ cadical: 'cadical' });
    const limit = limitOr(10);
    const rows = harderFiles('pace').flatMap(({ name, file, optimum }) => {
      const { variables, clauses } = formulaOf(file) ?? {};
      if (!clauses) return [];
      const times = Array.from({ length: SHUFFLES }, () => {
        const numbers = shuffled(Array.from({ length: variables }, (_, i) => i + 1));
        const cnf = shuffled(clauses).map((clause) =>
          clause.map((literal) => Math.sign(literal) * numbers[Math.abs(literal) - 1]),
        );
        const vertices = shuffled(Array.from({ length: 2 * variables }, (_, i) => i + 1));
        const sets = shuffled([...numbers.map((x) => [x, -x]), ...cnf]).map((set) =>
          set.map((literal) => vertices[2 * Math.abs(literal) - (literal > 0 ? 1 : 2)]),
        );
        const hidden = write('hidden.hgr', `p hs ${2 * variables} ${sets.length}`, sets);
        const own = solve(hidden, limit);
        requireAgreement(name, [own], optimum);
        // Reading is timed on the same file, with a bound that any first cover meets.
        const reading = run(ours([hidden, '--at-most', `${2 * variables}`], limit), limit).elapsed;
        const plain = write(
          'plain.cnf',
          `p cnf ${variables} ${cnf.length}`,
          cnf.map((clause) => [...clause, 0]),
        );
        const native = run(
          { command: ['sh', '-c', 'cadical -q "$0"; [ $? -ge 10 ]', plain], read: () => ({}) },
          limit,
        ).elapsed;
        return [own.seconds, native, reading, own.seconds / (native + reading)];
      });
      return [[name, ...times[0].map((_, i) => geometricMean(times.map((row) => row[i])).toFixed(2))]];
    });
    printTable(
      [
        `geometric means of ${SHUFFLES} shuffles`,
        'ours, s',
        'native CaDiCaL, s',
        'start and reading, s',
        'ratio to their sum',
      ],
      rows,
    );
  },
  pace: () => proofs('pace', limitOr(60)),
  colouring: () => proofs('col', limitOr(10)),
  threads() {
    const limit = limitOr(60);
    const rows = [
      ['dense', 250],
      ['pairs', 230],
    ].map(([family, size]) => {
      const file = generate(directory, family, size, Number(values.seed));
      const [one, two] = [1, 2].map((threads) => solve(file, limit, threads));
      requireAgreement(family, [one, two]);
      return [`${family}-${size}`, cell(one), cell(two), (one.seconds / two.seconds).toFixed(2)];
    });
    printTable(['instance', 'one thread, s', 'two, s', 'speed-up'], rows);
  },
};

if (
  !Number.isInteger(Number(values.seed)) ||
  !(limitOr(1) > 0) ||
  positionals.some((name) => !Object.hasOwn(TABLES, name))
) {
  console.error(`usage: node bench/hard.js [${Object.keys(TABLES).join('] [')}] [--seed N] [--limit SECONDS]`);
  process.exit(2);
}
console.log(machine());
for (const name of positionals.length > 0 ? positionals : Object.keys(TABLES)) TABLES[name]();
