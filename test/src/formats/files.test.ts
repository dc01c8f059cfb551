import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readAnswer } from '../../../src/formats/answer.js';
import { unpacked } from '../../../src/formats/compressed.js';
import { readProblem } from '../../../src/formats/read.js';
import { check, count, solve } from '../../../src/index.js';
import { checkProofFiles } from '../../../src/lab/proof.js';
import { NValueError } from '../../../src/base/errors.js';
import { Random } from '../../../src/base/random.js';
import { CLI, DATA, hasData, installed, ROOT, scratch } from '../../support/cli.js';
import { LONG, rounds } from '../../support/long.js';

const { write, run, json } = scratch();
const example = (name) => readFileSync(`${ROOT}/examples/${name}`, 'utf8');
const SAMPLES = {
  json: example('suppliers.json').replace(
    '}],',
    '}, { "type": "expression", "expr": "or(ne(bolt, nut), in(gear, set(Acme, \'Globex\')))" }],',
  ),
  xml: example('frequencies.xml'),
  col: example('exams.col'),
  gr: 'c a path\np ds 4 3\n1 2\n2 3\n3 4\n',
  hgr: 'c two sets\np hs 4 2\n1 2\n2 3 4\n',
  cnf: 'c a formula\np cnf 4 2\n1 -2\n 3 0 -1 0\n%\n0\n',
  fzn: `% two parts
predicate fzn_nvalue(var int: n, array [int] of var int: x);
array [1..3] of int: price = [4, 0x10, 9];
var 1..3: a; var {1, 3}: b; var 0..2: n; var int: p; var bool: same; var int: cost :: output_var;
array [1..3] of var int: x :: output_array([1..3]) = [a, b, 2];
constraint fzn_nvalue(n, x) :: mzn_constraint_name("few");
constraint array_int_element(a, price, p) :: defines_var(p);
constraint int_eq_reif(a, b, same);
constraint bool_clause([same], []);
constraint fzn_table_int([a, b], [1, 1, 3, 3]);
constraint int_lin_eq([1, 500, -1], [p, n, cost], 0);
solve :: int_search(x, first_fail, indomain_min, complete) minimize cost;
`,
};
const read = async (bytes) =>
  JSON.stringify(await readProblem({ name: 'wrong.json', bytes }, undefined, () => {}), (key, value) =>
    key === 'place' || key === 'lines' ? undefined : value,
  );
const xz = (text, format) => spawnSync('xz', [`--format=${format}`], { input: text }).stdout;

describe.each(Object.entries(SAMPLES))('a %s file', (kind, text) => {
  const lineBased = kind !== 'json' && kind !== 'xml' && kind !== 'fzn';
  const variants = {
    'a byte-order mark': `\ufeff${text}`,
    'UTF-16LE': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE with no mark': Buffer.from(text, 'utf16le').swap16(),
    CRLF: text.replaceAll('\n', '\r\n'),
    'CR alone': text.replaceAll('\n', '\r'),
    'tabs and blank lines': `\n${text.replaceAll(kind === 'json' ? ': ' : ' ', kind === 'json' ? ':\t' : '\t').replaceAll('\n', ' \n\n')}`,
    'no final newline': text.trimEnd(),
    gzip: gzipSync(text),
    ...(installed('xz') && { xz: xz(text, 'xz'), lzma: xz(text, 'lzma') }),
    ...(lineBased && { 'upper case': text.toUpperCase() }),
    ...(kind !== 'json' && {
      'Latin-1 in a comment': Buffer.from(
        (lineBased ? 'c café\n' : kind === 'fzn' ? '% café\n' : '<!-- café -->') + text,
        'latin1',
      ),
    }),
  };
  it.each(Object.keys(variants))('reads the same with %s', async (name) => {
    expect(await read(Buffer.from(variants[name]))).toBe(await read(Buffer.from(text)));
  });

  it.runIf(LONG || kind === 'xml')('reads the same from standard input', () => {
    expect(json(['solve', '-'], { input: gzipSync(text) }).status).toBe(
      json(['solve', write('no extension', text)]).status,
    );
  });

  it('gives a model or a clear error under any mutation', () => expectOnlyClearErrors(text, (bytes) => read(bytes)));
});

async function expectOnlyClearErrors(original, parse) {
  const random = new Random(1);
  const pieces = [
    '',
    '0',
    '-1',
    '9999999999999999999999',
    '1.5',
    '(',
    ')',
    '[',
    ']',
    '[]',
    '..',
    '%',
    '%9',
    '%...',
    ',',
    '"',
    '<',
    '\n',
    ' ',
    '\0',
    'x',
    '*',
    'null',
    '__proto__',
  ];
  const text = Buffer.from(original).toString('latin1');
  let refused = 0;
  for (let round = 0; round < rounds(200, 1500); round++) {
    const at = random.below(text.length);
    const from = random.below(text.length);
    const inserted = round % 4 ? pieces[random.below(pieces.length)] : text.slice(from, from + random.below(30));
    const mutant = text.slice(0, at) + inserted + text.slice(at + random.below(round % 10 ? 3 : 200));
    try {
      await parse(Buffer.from(mutant, 'latin1'));
    } catch (error) {
      if (!(error instanceof NValueError) || !error.message.startsWith('wrong.json'))
        throw new Error(mutant, { cause: error });
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
}

it("a solver's answer and a proof give a clear error under any mutation", async () => {
  await expectOnlyClearErrors('c log\ns SATISFIABLE\nv 1 -2\nv 3 0\n', (bytes) =>
    readAnswer({ name: 'wrong.json', bytes }, 3),
  );
  await expectOnlyClearErrors('-1 0\nd 1 -2 3 0\n0\n', (bytes) =>
    checkProofFiles({ name: 'f', bytes: Buffer.from(SAMPLES.cnf) }, { name: 'wrong.json', bytes }),
  );
});

describe.skipIf(!installed('xz')).each(['gzip', 'xz', 'lzma'])('%s data', (format) => {
  const text = `${SAMPLES.xml}${' '.repeat(3 << 20)}`;
  const bytes = format === 'gzip' ? gzipSync(text) : xz(text, format);
  it('is refused past the limit after unpacking', () =>
    expect(unpacked({ name: 'f', bytes }, 1 << 20)).rejects.toThrow(/unpacked.*limit of 1 MiB/));
  it('is refused when cut short', () =>
    expect(unpacked({ name: 'f', bytes: bytes.subarray(0, -40) })).rejects.toThrow(/damaged/));
});

describe('a colouring', () => {
  it.each([
    'p edges 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2',
    'p col 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2',
    'p edge 3 4\ne 1 2\ne 2 3',
  ])('reads %j', async (text) => {
    expect((await solve(Buffer.from(text))).objective).toBe(2);
  });
  it('drops a self-loop with a warning', () => {
    expect(run(['solve', '-'], { input: 'p edge 1 1\ne 1 1' })).toMatchObject({
      stdout: expect.stringContaining('OPTIMUM 1'),
      stderr: expect.stringMatching(/line 2: the self-loop/),
    });
  });
});

describe('a formula', () => {
  it('counts its declared but unused variables', async () =>
    expect(await count(Buffer.from(SAMPLES.cnf))).toEqual({ count: 6, complete: true }));
  it('prints an answer that check accepts', () => {
    const { stdout } = run(['solve', write('f.cnf', SAMPLES.cnf), '--output', 'dimacs']);
    expect(stdout).toMatch(/^s SATISFIABLE\nv -1 -?2 -?3 -?4 0\n$/);
    expect(run(['check', 'f.cnf', '-'], { input: stdout }).status).toBe(0);
  });
  it.each([
    ['p cnf 2 2\n1 0', /promises 2 clauses, but the file has 1/],
    ['p cnf 2 1\n3 0', /line 2: literal 3 is past/],
    ['p cnf 2 1\n1 x 0', /line 2: expected a literal, found "x"/],
  ])('refuses %j', (text, message) => expect(solve(Buffer.from(text))).rejects.toThrow(message));
});

describe.runIf(LONG && hasData)('the public instances', () => {
  const index = hasData
    ? readFileSync(`${DATA}/INDEX.tsv`, 'utf8')
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split('\t'))
    : [];
  it.each(index)('%s gives %s', async (name, expected) => {
    const file = `${DATA}/${name}`;
    if (expected.includes('refuse')) {
      expect(run(['solve', file, '--output', 'xcsp3'])).toMatchObject({
        status: 2,
        stdout: 's UNSUPPORTED\n',
        stderr: expect.stringMatching(/line 28: "as" is not supported here/),
      });
    } else if (expected.endsWith('solutions')) {
      expect(await count(file)).toEqual({ count: parseInt(expected), complete: true });
    } else if (expected.endsWith('SAT')) {
      expect((await solve(file)).status).toBe(`${expected}ISFIABLE`);
    } else {
      const known = Number(expected.replace('at most ', ''));
      const reached = new AbortController();
      const onProgress = ({ objective }) => expected.startsWith('at most') && objective <= known && reached.abort();
      const result = await solve(file, { signal: reached.signal, onProgress });
      if (expected.startsWith('at most')) expect(result.objective).toBeLessThanOrEqual(known);
      else expect(result).toMatchObject({ status: 'OPTIMUM', objective: known });
      expect((await check(file, result)).valid).toBe(true);
    }
  });
});

it('reads a pipe once, even for a command that needs its input twice', () => {
  const { stdout, stderr } = spawnSync('bash', ['-c', '"$0" count <(printf "p edge 2 2\\ne 1 2\\ne 1 1")', CLI], {
    encoding: 'utf8',
  });
  expect([stdout, stderr.match(/self-loop/g).length]).toEqual(['2 optimal solutions, with objective 2\n', 1]);
});
