// Runs the examples in the docs, and checks the figures that they state. Pages are found wherever they are.
import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../src/base/limits.js';
import { encode } from '../src/index.js';
import { CLI, installed, ROOT, scratch } from './support/cli.js';
import { LONG } from './support/long.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const filesIn = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`);
const literally = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
const pages = ['README.md', 'CONTRIBUTING.md', ...filesIn('docs').filter((name) => name.endsWith('.md'))];

describe('the examples', () => {
  const { path } = scratch();
  mkdirSync(path('node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, path('node_modules/nvalue-sat'));
  symlinkSync(CLI, path('node_modules/.bin/nvalue'));
  const env = { ...process.env, FORCE_COLOR: '0', PATH: `${path('node_modules/.bin')}:${process.env.PATH}` };

  /** What the command prints. */
  async function run(command, cwd, mayFail = false) {
    const [error, printed] = await new Promise((done) =>
      execFile('sh', ['-c', command], { cwd, env }, (error, stdout, stderr) => done([error, stdout + stderr])),
    );
    if (!mayFail) expect(error, printed).toBeNull();
    return printed;
  }

  async function runProgram(code, cwd, loader) {
    writeFileSync(join(cwd, 'example.mjs'), transformSync(code, { loader }).code);
    const printed = await run(`"${process.execPath}" example.mjs`, cwd);
    // The `// →` comments are all that a program prints, and `…` is anything.
    const shown = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => literally(line).replaceAll('…', '[^]*'));
    if (shown.length > 0) expect(printed).toMatch(new RegExp(`^${shown.join('\n')}\n*$`));
  }

  /** Each takes a block, the folder of its page, and the paragraph after it. */
  const LANGUAGES = {
    js: (code, cwd) => runProgram(code, cwd, 'js'),
    ts: (code, cwd) => runProgram(code, cwd, 'ts'),

    async json(code, cwd, after) {
      writeFileSync(join(cwd, 'example.json'), code);
      const isModel = 'variables' in JSON.parse(code);
      const result = JSON.parse(await run(`nvalue ${isModel ? 'solve' : 'experiment'} example.json --json`, cwd));
      const optimum = /optimum is (-?\d+(?:\.\d+)?)/.exec(after)?.[1];
      if (optimum) expect(result).toMatchObject({ status: 'OPTIMUM', objective: Number(optimum) });
      else if (isModel) expect(result).toHaveProperty('assignment');
      else expect(new Set(result.rows.map((row) => row.outcome))).toEqual(new Set(['solved']));
    },

    // Each line shown must be printed whole, in order, among any others; `…` is any part of a line.
    async console(code, cwd) {
      expect(code).toMatch(/^\$ /);
      for (const step of code.split(/^\$ /m).slice(1)) {
        const [command, ...lines] = step.split('\n').filter(Boolean);
        // A SAT solver's exit status is its answer.
        const mayFail = /^(nvalue:|INVALID)/.test(lines[0]) || !command.includes('nvalue');
        const printed = await run(command, cwd, mayFail);
        const shown = lines.map((line) => `^${literally(line).replaceAll('…', '.*')}$`);
        if (shown.length > 0) expect(printed, command).toMatch(new RegExp(shown.join('[^]*?'), 'm'));
      }
    },
  };

  const SLOW = /\.dr(up|at)\b|nvalue experiment|"instances"/;
  const hasCadical = installed('cadical');
  const runsHere = ({ language, code }) =>
    language in LANGUAGES && (LONG || !SLOW.test(code)) && (hasCadical || !/^\$ cadical/m.test(code));
  const blocksOf = (page) =>
    [...read(page).matchAll(/^```(?<language>\w+)\n(?<code>[^]*?)^```(?=\n*(?<after>(?:.+\n)*))/gm)]
      .map(({ groups }) => groups)
      .filter(runsHere);

  // A page's examples run in turn in one folder, since one may use the files of another.
  const tried = pages.filter((page) => blocksOf(page).length > 0 && (LONG || /README|tutorial|tables/.test(page)));
  it.concurrent.each(tried)('of %s run as shown', async (page) => {
    const cwd = path(page);
    mkdirSync(cwd, { recursive: true });
    symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
    for (const { language, code, after } of blocksOf(page)) await LANGUAGES[language](code, cwd, after);
  });
});

/** On one line, with no padding in tables and no targets in links. */
const flat = (text) => text.replace(/\[([^\]]*)\]\([^)]*\)/g, '$1').replace(/\s+/g, ' ');
const everyPage = pages.map((page) => flat(read(page))).join('\n');

const UNITS = { million: 1e6, MiB: 2 ** 20, kB: 1000 };
const WORDS = { six: 6, ten: 10, '10¹⁵': 1e15 };
const FIGURE = `(?<![\\d.,])(${Object.keys(WORDS).join('|')}|\\d+(?:[,.]\\d+)*(?: (?:${Object.keys(UNITS).join('|')}))?)`;

function valueOf(figure) {
  const [digits, unit] = figure.replaceAll(',', '').split(' ');
  return WORDS[figure] ?? (unit ? Math.round(digits * UNITS[unit]) : Number(digits));
}

/** The figures that stand for each `#` of a phrase. It must occur, and say the same wherever it does. */
function stated(phrase, text = everyPage) {
  const places = [...text.matchAll(new RegExp(literally(phrase).replaceAll('#', FIGURE), 'g'))];
  expect(places.length, `how often the docs say "${phrase}"`).toBeGreaterThan(0);
  const [figures, ...others] = places.map((place) => place.slice(1).map(valueOf));
  for (const other of others) expect(other, phrase).toEqual(figures);
  return figures;
}

describe('the stated limits', () => {
  const sources = [...filesIn('src'), ...filesIn('playground/src')].filter((name) => name.endsWith('.ts')).map(read);

  /** For a number that its module keeps to itself: those that follow these words in the source. */
  const inSource = (words) =>
    sources
      .flatMap((source) => [...source.matchAll(new RegExp(`\\b${words}(\\d[\\d_]*)[,;]`, 'g'))])
      .map(([, digits]) => Number(digits.replaceAll('_', '')));

  it.each([
    ['before and after unpacking | #', 'fileBytes'],
    ['The limit of # holds for what comes out', 'fileBytes'],
    ['| nesting | # levels', 'nesting'],
    ['| variables or vertices | #', 'variables'],
    ['in one domain, and in all | #, #', 'domainSize', 'totalValues'],
    ['every intermediate result | ±#', 'magnitude'],
    ['last decimal | ±# steps', 'magnitude'],
    ['or of one constraint on tasks | #', 'decomposedTerms'],
    ['may make # terms in all', 'decomposedTerms'],
    ['items in all XCSP3 lists | #; #', 'edges', 'listItems'],
    ['# rows, # cells', 'tableRows', 'tableCells'],
    ['A table may have #', 'fileBytes'],
    ['that are read, and # options', 'domainSize'],
    ['`--max-clauses` | #', 'solveClauses'],
    ['a formula past # clauses', 'solveClauses'],
    ['# for `encode`', 'encodeClauses'],
    ['A program has at most # rows', 'linearRows'],
  ])('%s', (phrase, ...names) => {
    expect(stated(phrase)).toEqual(names.map((name) => LIMITS[name]));
  });

  it.each([
    ['| `queens` | # squares a side', 'LARGEST_BOARD = '],
    ['`--solver minisat` | #', 'capacity: '],
    ['within the first # lines', 'SEARCHED_LINES = '],
    ['At most # rows are shown', 'MOST_ROWS = '],
    ['spell out the first # constraints', 'MOST_LINES = '],
    ['seconds a run, # by default', 'DEFAULT_TIMEOUT = '],
    ['at most # offers', 'MOST_OFFERS = '],
    ['# capacities on one value', 'MOST_RESOURCES = '],
    ['| #, or compressed', 'LARGEST_EDITED = '],
    ['| # characters | no link', 'LONGEST_LINKED = '],
    ['| # variables or values in Propagate', 'LARGEST_GRID = '],
    ['| # clauses in a download', 'EXPORTED_CLAUSES = '],
    ['| # nogoods | later ones', 'WATCHED = '],
  ])('%s', (phrase, words) => {
    expect(inSource(words)).toContain(stated(phrase)[0]);
  });

  it('the oldest Node', () => {
    expect(`>=${/with Node ([\d.]+) or later/.exec(read('README.md'))[1]}`).toBe(
      JSON.parse(read('package.json')).engines.node,
    );
  });
});

/** The tables, on any page, with a heading that starts with each of these. A row maps headings to cells. */
function tables(...headings) {
  const cellsOf = (line) =>
    flat(line)
      .slice(1, -1)
      .split('|')
      .map((cell) => cell.trim());
  const found = pages
    .flatMap((page) => read(page).match(/(^\|.*\n)+/gm) ?? [])
    .map((lines) => lines.trim().split('\n').map(cellsOf))
    .filter(([head]) => headings.every((heading) => head.some((cell) => cell.startsWith(heading))));
  expect(found.length, `tables with the headings ${headings.join('; ')}`).toBeGreaterThan(0);
  return found.map(([head, , ...rows]) => rows.map((row) => Object.fromEntries(row.map((cell, i) => [head[i], cell]))));
}
const table = (...headings) => tables(...headings)[0];

it('the stated sizes of the encodings', async () => {
  const column = 'queens 8, N ≤ 5';
  const rows = table('`--encoding`', column).filter((row) => row[column]);
  expect(rows.length).toBeGreaterThan(0);
  for (const row of rows) {
    const encoding = row['`--encoding`'].replaceAll('`', '');
    const { clauses } = await encode('queens:8', { atMost: 5, encoding, onData() {} });
    expect(valueOf(row[column]), encoding).toBe(clauses);
  }
});

describe("the README's figures", () => {
  const readme = flat(read('README.md'));
  const benchmarks = flat(
    pages
      .filter((page) => /benchmark/.test(page))
      .map(read)
      .join('\n'),
  );
  const rounded = (cell) => Number(parseFloat(cell).toPrecision(2));
  /** A cell of results has the seconds to a proof, or else bounds. */
  const times = (rows, column) => rows.map((row) => parseFloat(row[column])).filter((seconds) => seconds >= 0);

  it('for graphs and frequencies are those of the benchmark, whose summary counts its rows', () => {
    const [instances, limit] = stated('| # graph and frequency instances that `auto` was tuned on, in # s', readme);
    const runs = table('instance', 'nvalue-sat', 'Gecode');
    expect([instances, limit]).toEqual([
      runs.length,
      ...stated('A time-out counts as # s, so the speed-ups', benchmarks),
    ]);

    const summary = table('solver', 'proved, of');
    const proved = (row) => Number(row[`proved, of ${instances}`]);
    for (const row of summary) expect(proved(row), row.solver).toBe(times(runs, row.solver).length);
    const [ours, ...peers] = summary;
    expect(stated(`in ${limit} s | # | #; # times slower | #; # times slower | #; # times slower |`, readme)).toEqual([
      proved(ours),
      ...peers.flatMap((row) => [proved(row), rounded(row['our speed-up on those, geometric mean'])]),
    ]);
    expect(stated("CP-SAT's is # there", readme)).toEqual([rounded(peers[1]['without its start-up'])]);
    expect(stated('Gecode is up to # times faster', readme)).toEqual(
      stated('Gecode is up to # times faster', benchmarks),
    );
  });

  it('for everyday problems are too', () => {
    const total = table('family', 'nvalue-sat proves').at(-1);
    const runs = tables('instance', 'optimum', 'nvalue-sat', 'CP-SAT')
      .find(([row]) => !('Gecode' in row))
      .filter((row) => row.HiGHS);
    const proved = ['nvalue-sat', 'HiGHS', 'CP-SAT'].map((solver) => times(runs, solver).length);
    expect(
      [total.instances, total['nvalue-sat proves'], total['HiGHS proves'], total['CP-SAT proves']].map(Number),
    ).toEqual([runs.length, ...proved]);
    expect(
      stated(
        '| # with prices, capacities or side constraints, in # s | # | #; # times slower | #; # times slower |',
        readme,
      ),
    ).toEqual([
      runs.length,
      ...stated('Every solver has # s', benchmarks),
      proved[0],
      proved[1],
      rounded(total['speed-up on HiGHS']),
      proved[2],
      rounded(total['speed-up on CP-SAT']),
    ]);
    const least = Math.min(...times(runs, 'CP-SAT'));
    expect(stated('it never takes less than # s', readme)).toEqual([Math.floor(least * 10) / 10]);
  });

  it('for hard graphs are too', () => {
    const [pace, colourings] = ['pace', 'col'].map((name) => {
      const rows = table(name, 'optimum', 'seconds, or');
      return times(rows, Object.keys(rows[0]).at(-1));
    });
    expect(stated('prove # public PACE 2025 instances, the hardest in # s', readme)).toEqual([
      pace.length,
      Math.round(Math.max(...pace)),
    ]);
    expect(stated('# hard DIMACS colourings in under # s', readme)).toEqual([
      colourings.length,
      Math.floor(Math.max(...colourings)) + 1,
    ]);
  });

  it('for the MiniZinc Challenge and the last release are too', () => {
    const runs = table('model and data');
    const [ours] = table('solver', 'proofs, of');
    expect(stated('Of # instances of the MiniZinc Challenge', readme)).toEqual([runs.length]);
    expect(stated('we prove # in 20 s on two threads, and native Chuffed #', readme)).toEqual(
      ['nvalue-sat', 'native Chuffed'].map((solver) => times(runs, solver).length),
    );
    expect(stated('Chuffed is # times faster', readme)).toEqual([rounded(ours['time ratio on those'])]);
    expect(stated("today's code takes # times as long", readme)).toEqual([
      rounded(table('instances of').at(-1)['time ratio, geometric mean']),
    ]);
  });

  it('for the lazy pyramid are those of the study', () => {
    const column = 'Time, lazy / `occs`';
    const rowOf = (family) => table(column).find((row) => row.Family === `\`${family}\``);
    const ratio = (family) => parseFloat(rowOf(family)[column].replace('<', ''));
    const [lead] = stated('over # times faster than plain clauses', readme);
    expect(1 / Math.max(ratio('hall'), ratio('spread'))).toBeGreaterThan(lead);
    expect(stated('# times slower on jobs', readme)).toEqual([Math.round(ratio('jobs'))]);
  });
});
