import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { installed, ROOT } from '../support/cli.js';
import { createProject, ISOLATION, launch, missing, SERVERS, visit } from './site.js';

declare const nvalue, document, crossOriginIsolated;

if (missing) console.warn(`${missing}: the tests of pages are skipped`);

/** Each of three pairs of values gives 8 assignments, of which 2 are constant: 18 take exactly two values. */
const TWO_VALUES = {
  variables: { a: '1..3', b: '1..3', c: '1..3' },
  constraints: [{ type: 'nvalue', vars: ['a', 'b', 'c'], count: 2 }],
};
/** A cycle of five needs three colours. */
const CYCLE = Buffer.from('p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n');
const XML = Buffer.from(`<instance format="XCSP3" type="COP">
  <variables><var id="a">1 2</var><var id="b">3 4</var><var id="c">2 3</var></variables>
  <objectives><minimize type="nValues">a b c</minimize></objectives>
</instance>`);
/** Solutions come at once, and nobody has proved one optimal by search. */
const ENDLESS = 'queens:24';

const packed = (file) => gzipSync(readFileSync(join(ROOT, 'node_modules', file))).toString('base64');

/** Text that only that part's code holds. */
const MARKS = {
  highs: ['_Highs_run', packed('highs/build/highs.wasm').slice(100, 200)],
  minisat: ['MINISAT-out'],
  xml: ['unclosed tag'],
  xz: ['a filter other than LZMA2'],
  bzip2: ['Bzip2Error'],
};

describe.skipIf(missing)('a page', () => {
  let project, browser, server, tab;
  beforeAll(async () => {
    project = createProject();
    browser = await launch();
  });
  afterAll(async () => {
    await browser?.close();
    project?.remove();
  });
  afterEach(async () => {
    await tab.page.close();
    expect(tab.errors).toEqual([]);
  });

  const served = (start) => {
    beforeAll(async () => void (server = await start()));
    afterAll(() => server.close());
  };
  const open = async () => (tab = await visit(browser, server.url)).page;

  /** Calls the library in the page. A failure comes back as `{ code, message }`. */
  const call = (name, ...args) =>
    tab.page.evaluate(
      ([name, args]) =>
        nvalue[name](...args).catch((error) => {
          if (!(error instanceof nvalue.NValueError)) throw error;
          return { code: error.code, message: error.message };
        }),
      [name, args.map((arg) => (Buffer.isBuffer(arg) ? new Uint8Array(arg) : arg))],
    );

  /** Starts an endless search, and clicks its button once it has a solution and has ticked on. */
  async function stopByClick() {
    await tab.page.evaluate((input) => {
      const stop = new AbortController();
      document.querySelector('button').onclick = () => stop.abort();
      globalThis.seen = [];
      const onProgress = ({ objective }) => objective && globalThis.seen.push(objective);
      globalThis.answer = nvalue.solve(input, { signal: stop.signal, onProgress });
    }, ENDLESS);
    await tab.page.waitForFunction(
      () => globalThis.seen.filter((value) => value === globalThis.seen.at(-1)).length > 8,
    );
    await tab.page.click('button');
    const { answer, seen } = await tab.page.evaluate(async () => ({
      answer: await globalThis.answer,
      seen: globalThis.seen,
    }));
    expect(answer).toMatchObject({ status: 'SATISFIABLE', objective: Math.min(...seen) });
    return answer;
  }

  describe.each(Object.keys(SERVERS))('from %s', (name) => {
    served(() => SERVERS[name](project.root));

    it('solves, counts, checks and propagates', async () => {
      await open();
      const answer = await call('solve', 'queens:5');
      expect(answer).toMatchObject({ status: 'OPTIMUM', objective: 3 });
      expect(await call('check', 'queens:5', answer)).toMatchObject({ valid: true });
      expect(await call('check', TWO_VALUES, { a: 1, b: 2, c: 3 })).toMatchObject({ valid: false });
      expect(await call('count', TWO_VALUES)).toMatchObject({ count: 18, complete: true });
      const forced = { ...TWO_VALUES, variables: { a: [1], b: [2], c: '2..3' } };
      expect((await call('propagate', forced, { encoding: 'pyramid-rc' })).domains.c).toEqual([2]);
    });

    it('streams solutions and nogoods', async () => {
      const page = await open();
      const { solutions } = await call('solve', TWO_VALUES, { all: true });
      expect(new Set(solutions.map(({ assignment }) => JSON.stringify(assignment))).size).toBe(18);
      const { status, streamed } = await page.evaluate(async () => {
        let streamed = 0;
        const { status } = await nvalue.nogoods('queens:5', { atMost: 2, onNogood: () => void streamed++ });
        return { status, streamed };
      });
      expect(status).toBe('UNSATISFIABLE');
      expect(streamed).toBeGreaterThan(0);
    });

    it.skipIf(!installed('cadical'))("exports the command's bytes, and decodes another solver's answer", async () => {
      await open();
      const { text } = await call('encode', 'queens:5', { atMost: 3 });
      const command = [join(ROOT, 'dist/cli.cjs'), 'encode', 'queens:5', '--at-most', '3', '--output', '-'];
      expect(text).toBe(execFileSync(process.execPath, command, { encoding: 'utf8', stdio: 'pipe' }));
      const answer = execFileSync('sh', ['-c', 'cadical -q; true'], { input: text });
      expect((await call('decode', Buffer.from(text), answer)).used).toHaveLength(3);
    });

    it.skipIf(!installed('xz') || !installed('bzip2'))('downloads each part only when it is used', async () => {
      await open();
      const loaded = async () => {
        const all = Buffer.concat(await tab.downloads());
        return Object.keys(MARKS).filter((part) => MARKS[part].some((mark) => all.includes(mark)));
      };
      const uses = {
        highs: [CYCLE, { solver: 'highs' }, 3],
        minisat: [CYCLE, { solver: 'minisat' }, 3],
        xml: [XML, {}, 2],
        xz: [execFileSync('xz', { input: CYCLE }), {}, 3],
        bzip2: [execFileSync('bzip2', { input: CYCLE }), {}, 3],
      };
      expect(await call('solve', gzipSync(CYCLE), { encoding: 'pyramid-bc' })).toMatchObject({ objective: 3 });
      expect(await call('solve', TWO_VALUES)).toMatchObject({ status: 'SATISFIABLE' });
      const used = [];
      for (const [part, [input, options, objective]] of Object.entries(uses)) {
        expect(await loaded()).toEqual(used);
        expect(await call('solve', input, options)).toMatchObject({ status: 'OPTIMUM', objective });
        used.push(part);
      }
      const all = Buffer.concat(await tab.downloads());
      expect(
        Object.values(MARKS)
          .flat()
          .filter((mark) => !all.includes(mark)),
      ).toEqual([]);
    });

    it('answers a click during a search on one thread, and keeps the best answer', async () => {
      const page = await open();
      expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
      const answer = await stopByClick();
      expect(tab.workers).toHaveLength(1);
      expect(await call('check', ENDLESS, answer)).toMatchObject({ valid: true });
    });
  });

  describe('with no special headers', () => {
    served(() => SERVERS['vite build'](project.root));

    it('keeps the best answer and the count so far at a time-out', async () => {
      await open();
      // Downloads count against a time-out.
      await call('solve', 'queens:6');
      await call('count', TWO_VALUES);
      expect(await call('solve', ENDLESS, { timeout: 4 })).toMatchObject({ status: 'SATISFIABLE' });
      const variables = Object.fromEntries([...'abcdefghijkl'].map((name) => [name, '1..9']));
      const counted = await call('count', { variables }, { timeout: 3 });
      expect(counted.complete).toBe(false);
      expect(counted.count).toBeGreaterThan(0);
    });

    it('stops a list of solutions that would never end', async () => {
      const page = await open();
      const { complete, count, seen } = await page.evaluate(async () => {
        const stop = new AbortController();
        const variables = Object.fromEntries([...'abcdefghijkl'].map((name) => [name, '1..9']));
        let seen = 0;
        const onSolution = () => void (++seen === 5000 && setTimeout(() => stop.abort()));
        return { ...(await nvalue.solve({ variables }, { all: true, onSolution, signal: stop.signal })), seen };
      });
      expect({ complete, count }).toEqual({ complete: false, count: seen });
    });

    it('runs more calls at once than there are cores', async () => {
      const page = await open();
      const objectives = await page.evaluate(() =>
        Promise.all([3, 4, 5, 6, 7].map(async (size) => (await nvalue.solve(`queens:${size}`)).objective)),
      );
      expect(objectives).toEqual([1, 2, 3, 3, 4]);
    });

    it.each([
      ['a path', /models\/a\.json/, 'solve', 'models/a.json'],
      ['standard input', /"-"/, 'solve', '-'],
      ['output', /output/, 'encode', TWO_VALUES, { output: 'a.cnf' }],
      ['proof', /proof/, 'solve', 'queens:4', { proof: 'a.drup' }],
      ['solverCommand', /solverCommand/, 'solve', 'queens:4', { solverCommand: 'cadical' }],
      ['experiment', /experiment/, 'experiment', 'paper'],
      ['report', /report/, 'report', 'a.jsonl'],
    ])('refuses %s by name', async (_, message, ...args) => {
      await open();
      expect(await call(...args)).toEqual({ code: 'unsupported', message: expect.stringMatching(message) });
    });

    it('reads gzip of several members, and says what is wrong with bad input', async () => {
      await open();
      const members = Buffer.concat([gzipSync(CYCLE.subarray(0, 20)), gzipSync(CYCLE.subarray(20))]);
      expect(await call('solve', members)).toMatchObject({ objective: 3 });
      expect(await call('solve', gzipSync(CYCLE).subarray(0, 25))).toEqual({
        code: 'input',
        message: expect.stringMatching(/damaged gzip data/),
      });
      expect(await call('solve', { variables: { a: [] } })).toMatchObject({ code: 'input' });
    });

    it('rejects when a part cannot be downloaded, and goes on without it', async () => {
      const page = await open();
      await call('solve', 'queens:4');
      await page.route('**/highs*', (route) => route.abort());
      expect((await call('solve', 'queens:4', { solver: 'highs' })).message).toMatch(/cannot download/);
      expect(await call('solve', 'queens:4')).toMatchObject({ objective: 2 });
    });
  });

  describe('with cross-origin isolation and the Content-Security-Policy of the docs', () => {
    const policy = () =>
      /^Content-Security-Policy: (.*)/m.exec(readFileSync(join(ROOT, 'docs/how-to/browsers.md'), 'utf8'))[1];
    served(() => SERVERS['vite build'](project.root, { ...ISOLATION, 'Content-Security-Policy': policy() }));

    it('searches on two threads', async () => {
      const page = await open();
      expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
      const answer = await stopByClick();
      expect(tab.workers).toHaveLength((await page.evaluate('navigator.hardwareConcurrency')) > 1 ? 2 : 1);
      expect(await call('check', ENDLESS, answer)).toMatchObject({ valid: true });
    });

    it.each(['cadical', 'minisat', 'highs'])('solves with %s', async (solver) => {
      await open();
      expect(await call('solve', CYCLE, { solver })).toMatchObject({ status: 'OPTIMUM', objective: 3 });
    });
  });

  describe('whose policy forbids workers', () => {
    served(() => SERVERS['vite build'](project.root, { 'Content-Security-Policy': "worker-src 'none'" }));

    it('is told so', async () => {
      await open();
      expect((await call('solve', 'queens:4')).message).toMatch(/Content-Security-Policy/);
    });
  });
});
