import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { launch, missing as noBrowser, serveFolder } from '../hosts/site.js';
import { installed, ROOT, scratch } from '../support/cli.js';

declare const document, DataTransfer, DragEvent, innerWidth, location;

const missing =
  noBrowser || (!existsSync(`${ROOT}/playground/node_modules`) && 'run "npm ci --prefix playground" first');
if (missing) console.warn(`${missing}: the tests of the playground are skipped`);

const { path, write } = scratch();
const MARKUP = ['<img src=x onerror=alert(1)>', '</td><script>alert(2)</script>', '__proto__', ' a=b.."c" '];

const LINKS = JSON.parse(readFileSync(`${ROOT}/test/released/second/links.json`, 'utf8'));
// The programs beside the links say why these are the optima.
const OUTCOMES = {
  priced: /^Optimum: 6\.74\b/,
  typed: /^Optimum: 1\b/,
  bounded: /^No solution/,
  offers: /^Optimum: 8\.75\b/,
  wide: /^Optimum: 13\.4\b/,
  services: /^Optimum: 3\b/,
  marked: /^Optimum: 1,234\b/,
  cover: /^Optimum: 4\b/,
  propagate: /x3 = 2, x5 = 4/,
  learn: /^No solution/,
};

describe.skipIf(missing)('the playground', () => {
  let browser, server, origin, page, trouble;

  beforeAll(async () => {
    execFileSync(process.execPath, [`${ROOT}/playground/build.js`, path('site')]);
    server = spawn(process.execPath, [`${ROOT}/playground/serve.js`, path('site')], {
      env: { ...process.env, PORT: '0' },
    });
    origin = /http:\S+/.exec(String(await once(server.stdout, 'data')))[0];
    browser = await launch();
  });
  afterAll(async () => {
    await browser?.close();
    server?.kill();
  });
  afterEach(async () => {
    await page.context().close();
    expect(trouble).toEqual([]);
  });

  const settled = () => page.waitForSelector('.stage[aria-busy=false]');
  const text = (selector) => page.locator(selector).first().innerText();
  const texts = (selector) => page.locator(selector).allTextContents();
  const shows = (selector, expected) =>
    expect.poll(() => texts(selector).then(String), { timeout: 20_000 }).toMatch(expected);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const square = (encoding, name) =>
    page.getByRole('grid', { name: encoding, exact: true }).getByRole('button', { name });
  const marks = async (encoding) => (await texts(`[role=grid][aria-label="${encoding}"] tbody tr`)).join(' ');
  const pick = (name, buffer) => page.setInputFiles('input[type=file]', { name, mimeType: 'text/plain', buffer });

  /** Every test fails on a script's error, a dialog, a breach of the page's policy, or a request to anywhere else. */
  async function open(fields = {}, { url = origin, width = 1280, wait = true } = {}) {
    const context = await browser.newContext({ viewport: { width, height: 800 } });
    context.setDefaultTimeout(20_000);
    trouble = [];
    context.on('request', (request) => {
      const isOurs = new URL(request.url()).origin === new URL(url).origin && !request.url().includes('?');
      if (!isOurs || request.method() !== 'GET') trouble.push(request.url());
    });
    page = await context.newPage();
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
    page.on('dialog', (dialog) => trouble.push(dialog.message()) && dialog.dismiss());
    await page.goto(url + (typeof fields === 'string' ? fields : `#${new URLSearchParams(fields)}`));
    if (wait) await settled();
  }

  async function downloaded(name) {
    const [download] = await Promise.all([page.waitForEvent('download'), press(name)]);
    return readFileSync(await download.path(), 'utf8');
  }

  it('opens on a solved example, and draws boards and graphs', async () => {
    await open();
    expect(await text('.verdict')).toMatch(/^Optimum: 2/);
    expect(await texts('.listing tbody th')).toEqual(['Globex', 'Umbrella']);
    await shows('.progress figcaption', /best solution: 2 .* bound: 2/);

    await page.getByLabel('Example').selectOption('Queens that guard a board');
    await shows('.verdict', /^Optimum: 5/);
    const places = await page.$$eval('.queen', (all) =>
      all.map((queen) => queen.getAttribute('transform').match(/\d+/g)),
    );
    const guards = (x, y) => places.some(([a, b]) => +a === x || +b === y || Math.abs(a - x) === Math.abs(b - y));
    expect(places).toHaveLength(5);
    expect([...Array(64).keys()].filter((i) => !guards(i % 8, i >> 3))).toEqual([]);

    await page.getByLabel('Example').selectOption('Exam slots (colouring)');
    await shows('.verdict', /^Optimum: 4/);
    expect(new Set(await texts('.vertex .colour')).size).toBe(4);
    expect(await page.locator('.graph line').count()).toBe(11);

    await pick('star.gr', Buffer.from('p ds 4 3\n1 3\n2 3\n3 4\n'));
    await shows('.vertex.chosen', /^3$/);

    await pick('seven.fzn', Buffer.from('var 7..9: x :: output_var;\nsolve minimize x;\n'));
    await shows('.verdict', /^Optimum: 7/);
  });

  it('takes a dropped, compressed table, and its columns from lists', async () => {
    await open();
    await page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], 'basket.csv.gz'));
        document
          .querySelector('.cm-content')
          .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [...gzipSync(readFileSync(`${ROOT}/examples/groceries.csv`))],
    );
    await shows('.verdict', /^Optimum: 30.4/);
    expect(await texts('.listing th')).toEqual(['shop', 'product', 'Corner Shop', 'Farm Stall']);
    await page.getByLabel('Fee if used').selectOption('(none)');
    // Each product at its lowest price.
    await shows('.verdict', /^Optimum: 24.24/);
    await press('Copy link');
    await shows('.model [role=status]', /No link can hold/);

    await pick('wide.csv', Buffer.from('product,A,B\ncoffee,6,5\ntea,2,\ndelivery,4,3\n'));
    await page.getByLabel('Row of fees').fill('delivery');
    await page.keyboard.press('Tab');
    // Tea needs A, and B's coffee saves less than its delivery.
    await shows('.verdict', /^Optimum: 12/);
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Apart if they share');
  });

  it.skipIf(!installed('cadical'))('downloads a formula that another solver judges alike', async () => {
    await open({ model: 'queens:5' });
    for (const [atMost, verdict, status] of [
      [2, /^No solution/, 20],
      [3, /^Solved/, 10],
    ]) {
      await page.getByLabel('Objective at most').fill(String(atMost));
      await page.keyboard.press('Enter');
      await shows('.verdict', verdict);
      const solver = spawn('cadical', ['-q', write('queens.cnf', await downloaded('Download DIMACS'))]);
      expect((await once(solver, 'exit'))[0]).toBe(status);
    }
  });

  it.each(['with', 'without'])('keeps the best on Stop, %s shared memory', async (memory) => {
    const plain = memory === 'without' && (await serveFolder(path('site'), 'index.html'));
    await open({ model: 'queens:24' }, { url: plain ? plain.url : origin, wait: false });
    expect(await page.evaluate('crossOriginIsolated')).toBe(!plain);
    await shows('.progress .best', /\d/);
    const seen = Number(/\d+/.exec(await text('.progress .best')));
    await press('Stop');
    await shows('.verdict', /^Stopped: best/);
    const { status, objective, used } = JSON.parse(await downloaded('Download the answer'));
    expect(status).toBe('SATISFIABLE');
    expect(objective).toBeLessThanOrEqual(seen);
    expect([used.length, await page.locator('.queen').count()]).toEqual([objective, objective]);
    if (plain) plain.close();
  });

  it('points an error at its line, and carries an edit in the link', async () => {
    await open();
    const editor = page.getByRole('textbox', { name: 'Model' });
    const model = (name) =>
      `{\n"variables": { "é#&%": "1..2", "b": 2 },\n"minimize": { "nvalue": ["é#&%", "${name}"] }\n}`;
    await editor.fill(model('c'));
    await shows('.remarks', /Error: line 3, .*"c"/);
    expect(await text('.cm-line:has(.cm-lintRange-error)')).toMatch(/^"minimize"/);
    await press('Go to line 3');
    expect(await page.evaluate(() => document.activeElement.className)).toMatch('cm-content');

    await editor.fill(model('b'));
    await shows('.verdict', /^Optimum: 1/);
    expect(await text('.remarks')).toBe('');
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await press('Copy link');
    const link = await page.evaluate('navigator.clipboard.readText()');
    await page.goto('about:blank');
    await page.goto(link);
    await shows('.listing tbody', /^2é#&%, b$/);

    await page.evaluate(() => (location.hash = 'view=constructor&encoding=none&model=%E0%'));
    await shows('.remarks', /^Error: /);
  });

  it.each(Object.keys(OUTCOMES))('opens the released link "%s", whole', async (name) => {
    await open(`${LINKS[name]}&unknown=1`);
    await shows('.verdict, .tally', OUTCOMES[name]);
    expect(await text('.remarks')).toBe('');

    // The page writes its address anew from what it holds, so a field that it did not take in would be gone.
    const [stored, held] = [LINKS[name], new URL(page.url()).hash].map((hash) => new URLSearchParams(hash.slice(1)));
    expect(held.has('unknown')).toBe(false);
    for (const field of stored.keys()) expect(held.getAll(field), field).toEqual(stored.getAll(field));
    expect((await texts('.cm-line')).join('\n')).toBe(stored.get('model'));
  });

  it('propagates the running example by keyboard alone', async () => {
    await open();
    await page.keyboard.press('Tab');
    await page.keyboard.press('ArrowRight');
    await shows('.tally', /chosen nothing/);
    // The domains of docs/how-to/lab.md, which are the paper's.
    expect(await marks('occs')).toBe('x1○○○○ x2● x3○○○ x4● x5○○ N×○○');
    expect(await marks('pyramid-bc')).toBe('x1×●×× x2● x3○○○ x4● x5×● N×●×');
    expect(await marks('pyramid-rc')).toBe('x1×●×× x2● x3○×○ x4● x5×● N×●×');

    const focused = () => page.evaluate(() => document.activeElement.dataset.key ?? '');
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    for (let i = 0; i < 40 && !(await focused()).startsWith('pyramid-rc '); i++) await keys('Tab');
    await keys('ArrowDown', 'ArrowDown', 'ArrowRight', 'Enter');
    expect(await text('.explanation h2')).toBe('Why x3 ≠ 3 under pyramid-rc');
    const lit = await page.$$eval('.cell.lit', (cells) => cells.map((cell) => cell.title.split(':')[0]));
    expect(lit).toContain('M[3..3]');
    expect(new Set(lit)).toEqual(new Set((await text('.explanation')).match(/[ME]\[\d\.\.\d\]/g)));
    expect(await page.getByRole('img', { name: /^M\[3\.\.3\]: 0,/ }).count()).toBe(1);

    await keys('ArrowLeft', 'Delete');
    await shows('.tally', /x3 ≠ 2\./);
    expect(await marks('pyramid-rc')).toContain('x3–×●');
    await keys('Control+z');
    await shows('.tally', /chosen nothing/);
    await keys('Enter');
    await shows('.tally', /x3 = 2\./);
    expect(await marks('occs')).toContain('x3●––');
  });

  it('explains a failure, keeps choices in the link, and undoes them', async () => {
    await open({ view: 'propagate' });
    await square('occs', 'x1 = 5').click();
    await shows('.explanation h2', /Why pyramid-bc fails/);
    await page.reload();
    await shows('.tally', /x1 = 5/);
    await press('Undo');
    await shows('.tally', /chosen nothing/);
    await page.getByLabel('lazy-pyramid').check();
    await shows('.grids h2', /lazy-pyramid/);
    expect(await marks('lazy-pyramid')).toBe(await marks('pyramid-rc'));
  });

  it('lists nogoods as they arrive, and maps their cells', async () => {
    await open({ view: 'learn' });
    expect(await text('.verdict')).toMatch(/^No solution.* nogoods learned/s);
    expect(await text('.spelled')).toMatch(/At least one of these must hold/);
    expect(await text('.heat')).toMatch(/Most used: M\[\d+\.\.\d+\]/);
    expect(await page.locator('.heat .outlined rect').count()).toBeGreaterThan(0);

    await page.evaluate(() => (location.hash = 'view=learn&model=queens:12&atMost=5&encoding=lazy-pyramid'));
    await shows('.verdict', /Searching: .* so far/);
    expect(await text('.nogoods button')).toMatch(/^#\d+ .*[≤≥=≠]/s);
    await page.locator('.nogoods').hover();
    await page.locator('.nogoods button').first().click();
    await shows('.spelled', /must hold/);
    await press('Stop');
    await shows('.verdict', /^Stopped/);
  });

  it('shows names as text in every view', async () => {
    const variables = Object.fromEntries(MARKUP.map((name, i) => [name, [name, MARKUP[(i + 1) % 4]]]));
    const model = JSON.stringify({ variables, minimize: { nvalue: MARKUP } });
    const injected = () => page.locator('main :is(img:not(.cm-widgetBuffer), script, [onerror])').count();
    await open({ model, name: MARKUP[0] });
    for (const name of MARKUP) expect((await texts('.listing td')).join()).toContain(name);
    expect(await injected()).toBe(0);

    await page.getByLabel('Objective at most').fill('1');
    await page.keyboard.press('Enter');
    await shows('.verdict', /^No solution/);
    await press('Take to Learn');
    await shows('.verdict', /^No solution.*learned/);
    expect(await injected()).toBe(0);

    await page.getByLabel('Objective at most').fill('2');
    await press('Take to Propagate');
    await square('occs', 'a=b.."c" = a=b.."c"').click();
    await shows('.tally', /You chose/);
    expect(await text('.remarks')).toBe('');
    expect(await page.locator('.pyramid .cell:not(.absent)').count()).toBe(10);
    expect(await injected()).toBe(0);

    await page.getByRole('tab', { name: 'Solve' }).click();
    await pick(`${MARKUP[0]}.csv`, Buffer.from(`${MARKUP[0]},${MARKUP[1]},price\na,b,1\nc,d,1\na,b,2\n`));
    await shows('.remarks', /<img src=x onerror=alert\(1\)>\.csv: row 4/);
    expect(await texts('.pickers option')).toContain(MARKUP[1]);
    expect(await injected()).toBe(0);
  });

  it('summarises a large input', async () => {
    await open();
    // Disjoint pairs: each needs one of its two vertices.
    const pairs = Array.from({ length: 50_000 }, (_, i) => `${2 * i + 1} ${2 * i + 2}\n`);
    await pick('pairs.gr', Buffer.from(`p ds 100000 50000\n${pairs.join('')}`));
    await shows('.verdict', /^Optimum: 50,000/);
    expect(await text('.held')).toMatch(/^pairs.gr has [\d,]+ bytes/);
    expect(await text('.answer')).toMatch(/The first 50 of 50,000 values/);
    expect(await page.locator('body *').count()).toBeLessThan(1000);
    expect(JSON.parse(await downloaded('Download the answer')).used).toHaveLength(50_000);

    await page.evaluate(() => (location.hash = 'view=propagate&model=queens:8&encoding=occs'));
    // One variable a square, and N.
    await shows('.tally', /^65 variables by 64 values are too many to draw: occs removes 0/);
  });

  it('fits a phone in every view', async () => {
    await open({}, { width: 360 });
    for (const name of ['Solve', 'Propagate', 'Learn']) {
      await page.getByRole('tab', { name }).click();
      await settled();
      expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), name).toBeLessThanOrEqual(0);
    }
  });
});
