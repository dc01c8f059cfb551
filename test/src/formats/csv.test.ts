import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeProof } from '../../../src/api/proof.js';
import type { Layout } from '../../../src/formats/layout.js';
import { readProblem } from '../../../src/formats/read.js';
import { check, solve } from '../../../src/index.js';

const bytesOf = (text: string) => new TextEncoder().encode(text);
const read = (file: string | Uint8Array, layout: Layout, warnings: string[] = [], name = 't.csv') =>
  readProblem(
    { name, bytes: typeof file === 'string' ? bytesOf(file) : file },
    undefined,
    (w) => warnings.push(w),
    layout,
  );

const OFFERS = { item: 'part', option: 'firm' };
const PRICED = { ...OFFERS, cost: 'price', weight: 'fee' };
const WIDE = { item: 'part', wide: true };
const HEAD = 'part,firm,price,fee\n';
const CLEAN = `${HEAD}007,Müller,1234.5,4.99\n007,Acme,1.1,7\nnut,Acme,0.4,7\n`;

describe('a table as a spreadsheet saves it', () => {
  it('keeps ids as text, and prices exact', async () => {
    const { names, labels, objective } = await read(CLEAN, PRICED);
    expect([names, labels, objective!.scale]).toEqual([['007', 'nut'], ['Acme', 'Müller'], 100]);
    const { args } = objective!.term as unknown as { args: { table: Map<number, number> }[] };
    expect(args.map(({ table }) => [...table.values()])).toEqual([[499, 700], [110, 123450], [40]]);
  });

  const german = 'part;firm;price;fee\r\n007;Müller;1.234,50 €;4,99 €\r\n007;Acme;1,1;7\r\nnut;Acme;0,4;\r\n';
  it.each<[string, string | Uint8Array]>([
    ['semicolons and decimal commas', german],
    ['Windows-1252', Buffer.from(german.replaceAll('€', '\x80'), 'latin1')],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    ['every cell quoted', CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ['a title and empty rows', `Offers, by part\n,,,\n${CLEAN.replaceAll('\n', '\n\n')},,,\n`],
    ['a line that names the delimiter', `sep=;\n${german}`],
    ['stray spaces', CLEAN.replaceAll(',', '\u00a0, ').replace('1234.5\u00a0', '"$1,234.50" ')],
    ['repeated rows and headers', CLEAN + CLEAN],
    ['old line ends', CLEAN.replaceAll('\n', '\r')],
    ['an id as a formula, and decomposed letters', CLEAN.replace('007', '="007"').normalize('NFD')],
    ['the noise of arithmetic', CLEAN.replace('0.4', '0.4000000000000001')],
  ])('reads the same with %s', async (_, file) => {
    expect(await read(file, PRICED)).toEqual(await read(CLEAN, PRICED));
  });

  it('finds headers in any case, and hands them on as written', async () => {
    expect(await read('PART,Firm\na,b', OFFERS)).toMatchObject({ columns: { item: 'PART', option: 'Firm' } });
  });

  it.each<[string, number, Layout['decimalMark']?]>([
    ['1,234;0.5', 1234],
    ['1,234;0,5', 1.234],
    ['1.234;0,5', 1234],
    ['1,234;1', 1234, 'point'],
    ['1,234;1', 1.234, 'comma'],
    ['0,234;1', 0.234],
    ["CHF 1'234.50;1", 1234.5],
    ['1 234,5;1', 1234.5],
    ['₹1,23,456;1', 123456],
    ['($12.50);1', -12.5],
    ['1.2E+03;1', 1200],
  ])('reads the price in %s as %d', async (cells, price, decimalMark) => {
    const { objective } = await read(`part;firm;price;fee\na;b;${cells}`, { ...PRICED, decimalMark });
    const { args } = objective!.term as unknown as { args: { table: Map<number, number> }[] };
    expect([...args[1].table.values()][0] / (objective!.scale ?? 1)).toBe(price);
  });

  it.each<[string, Layout, string]>([
    [`${HEAD}\na,b,"1,234",1`, PRICED, 'row 3: "1,234" in column "price" may be 1234 or 1.234'],
    ['part;firm;price;fee\na;b;1.234;1', PRICED, 'may be 1.234 or 1234'],
    [`${HEAD}a,b,1,2\nc,b,1,3`, PRICED, 'row 3: the "fee" of "b" is "3" here, but "2" in row 2'],
    ['part,A\na,2\na,5', WIDE, 'row 3: "a" from "A" costs 5 here, but 2 in row 2'],
    [`${HEAD}a,b,1,2\nc,,,`, PRICED, 'row 3: "c" has no offer'],
    [`${HEAD}a,b,1,`, PRICED, 'row 2: no row gives the "fee" of "b"'],
    [`${HEAD}a,b,,2`, PRICED, 'row 2: column "price" is empty'],
    [`${HEAD}a,b,1,-2`, PRICED, 'is negative'],
    [`${HEAD}a,b,1,234,2`, PRICED, 'row 2: it has 5 cells'],
    [`${HEAD}a,b,$1,€2`, PRICED, 'is in €, but row 2 is in $'],
    [`${HEAD}a,b,1€50,2`, PRICED, 'is not a number'],
    [`${HEAD}a,b,01.02.2024,2`, PRICED, 'is not a number'],
    [`${HEAD}a,b,99999999999999,0.01`, PRICED, 'too large to add exactly'],
    [`${HEAD}a,"b,1,2\nc,d,1,2`, PRICED, 'line 2: a cell opens with a quotation mark'],
    [HEAD, PRICED, 'no rows below the headers'],
    [CLEAN, { ...OFFERS, cost: 'euros' }, 'no column "euros" for --cost; the columns are "part", "firm"'],
    [CLEAN, { ...OFFERS, size: 'fee' }, '--size needs --capacity'],
    ['part,firm,firm\na,b,c', OFFERS, 'columns 2 and 3 are both "firm"'],
    ['part,A,B\na,x,2.5', WIDE, 'row 2: column "A" has a mark, but "B" has a price'],
    ['part,A,B\na,2,3\nTotal,4,9', WIDE, 'row 3: "Total" looks like a sum'],
  ])('refuses %j', (text, layout, message) => expect(read(text, layout)).rejects.toThrow(message));

  it('warns of names that differ only in case', async () => {
    const warnings: string[] = [];
    await read('part,firm\na,Acme\nb,ACME', OFFERS, warnings);
    expect(warnings).toEqual([expect.stringContaining('row 3: "ACME" and "Acme" of row 2')]);
  });
});

describe('a table with no flags', () => {
  it.each([
    [CLEAN, '--item part --option firm --cost price --weight fee'],
    ['Prices\npart;A;B\nnut;1,5;\n', '--item part --wide'],
    ['student,exam\ns1,0003\n', '--item exam --apart student'],
    ['customer,the site\nc1,s1\n', "--item customer --option 'the site'"],
  ])('gets a command to try', (text, flags) =>
    expect(read(text, {}, [], 'f')).rejects.toThrow(`nvalue solve f ${flags}`),
  );
});

describe('the shapes of a table', () => {
  it('gives a wide table the meaning of its offers', async () => {
    const wide = 'part,Müller,Acme,notes\n007,1234.5,1.1,urgent\nFee,4.99,7,\nnut,-,0.4,\n';
    const { names, domains, objective } = await read(CLEAN, PRICED);
    expect(await read(wide, { ...WIDE, weight: 'fee' })).toMatchObject({ names, domains, objective });
  });

  it.each(['a,x,\nb,✓,yes', 'a,1,0\nb,1,1'])('takes %j for marks', async (rows) => {
    const { domains, objective } = await read('part,firm\na,A\nb,A\nb,B', OFFERS);
    expect(await read(`part,A,B\n${rows}`, WIDE)).toMatchObject({ domains, objective });
  });

  it('merges repeated groups, and colours an odd ring with three', async () => {
    const ring = [0, 1, 2, 3, 4, 5].map((s) => `s${s},e${s % 5}\ns${s},e${(s + 1) % 5}`);
    const [text, layout] = [['student,exam', ...ring].join('\n'), { item: 'exam', apart: 'student' }];
    expect((await read(text, layout)).constraints).toHaveLength(5);
    expect(await solve(bytesOf(text), layout)).toMatchObject({ status: 'OPTIMUM', objective: 3 });
  });

  it('packs sizes where there are no options', async () => {
    const text = 'job,size\na,0.4\nb,0.4\nc,0.3\nd,0.3\ne,0.3\nf,0.3';
    expect(await solve(bytesOf(text), { item: 'job', size: 'size', capacity: 1 })).toMatchObject({ objective: 2 });
  });

  it('finds the total that brute force does', async () => {
    const three = (max: number) => fc.array(fc.integer({ min: 1, max }), { minLength: 3, maxLength: 3 });
    const cases = fc.tuple(
      fc.tuple(three(99), three(99), three(99)),
      three(99),
      three(4),
      three(9),
      fc.integer({ min: 1, max: 3 }),
    );
    const property = fc.asyncProperty(cases, async ([prices, fees, sizes, limits, maxOptions]) => {
      const all = [0, 1, 2];
      const rows = all.flatMap((i) =>
        all.map((o) => [`p${i}`, o, prices[i][o] / 10, fees[o] / 10, sizes[i], limits[o]]),
      );
      const totals = all
        .flatMap((a) => all.flatMap((b) => all.map((c) => [a, b, c])))
        .filter((pick) => new Set(pick).size <= maxOptions)
        .filter((pick) =>
          all.every((o) => all.reduce((load, i) => load + (pick[i] === o ? sizes[i] : 0), 0) <= limits[o]),
        )
        .map((pick) =>
          [...pick.map((o, i) => prices[i][o]), ...[...new Set(pick)].map((o) => fees[o])].reduce((a, b) => a + b),
        );
      const table = bytesOf(['part,firm,price,fee,size,limit', ...rows].join('\n'));
      const layout = { ...PRICED, size: 'size', capacity: 'limit', maxOptions };
      const result = await solve(table, layout);
      expect(result.objective).toBe(totals.length > 0 ? Math.min(...totals) / 10 : undefined);
      if (totals.length > 0) expect(await check(table, result, layout)).toMatchObject({ valid: true });
    });
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });
});

describe('the flags of a table', () => {
  it('are refused for any other input', async () => {
    await expect(read('p ds 1 0\n', OFFERS, [], 'g.gr')).rejects.toThrow('--item is for tables');
    await expect(solve('queens:4', { maxOptions: 2 })).rejects.toThrow('maxOptions is for tables');
  });

  it('are in the command that a proof names', () => {
    const { command } = describeProof(
      'p.drat',
      't.csv',
      { item: 'the part', wide: true, capacity: 2 },
      { atMost: 1.5 },
    );
    expect(command).toBe("nvalue encode t.csv --item 'the part' --capacity 2 --wide --at-most 1.5");
  });
});
