import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sheet } from '../../support/sheets.js';

const WIDE = { item: 'part', wide: true };
const LONG = { item: 'part', option: 'firm', cost: 'price' };
const PRICES = { coffee: { A: 7.4, B: 5.95 }, tea: { A: 2.1, B: 2.45 } };
const [COFFEE, TEA] = ['coffee,7.40,5.95', 'tea,2.10,2.45'];
const OFFERS = 'coffee,A,7.40|coffee,B,5.95|tea,A,2.10|tea,B,2.45';
const LEFT_OUT = expect.stringMatching(/adds? up others, and (is|are) left out$/);

describe('the totals of a wide table', () => {
  it.each([
    `part,A,B|${COFFEE}|${TEA}|Summe,9.50,8.40`,
    `part,A,B|Total,9.50,8.40|${COFFEE}|${TEA}`,
    `part,A,B|${COFFEE}|${TEA}|Jumla,9.50,8.40`,
    `part,A,B|${COFFEE}|Σύνολο,9.50,8.40|${TEA}`,
    `part,A,B|${COFFEE}|${TEA}|,9.50,8.40`,
    `part,A,B|${COFFEE}|${TEA}|Total,9.51,8.39`,
    `part,A,B|${COFFEE}|${TEA}|Total,9.50,`,
    `part,A,B|${COFFEE}|Beans Total,7.40,5.95|${TEA}|Leaves Total,2.10,2.45|Grand Total,9.50,8.40`,
    `part,A,B,Total Result|${COFFEE},13.35|${TEA},4.55|Total Result,9.50,8.40,17.90`,
    `part,Jumla,A,B|coffee,13.35,7.40,5.95|tea,4.55,2.10,2.45`,
    `part,A,B,|${COFFEE},13.35|${TEA},4.55|,9.50,8.40,`,
  ])('are left out of %s', async (text) => {
    const { prices, warnings } = await sheet(text, WIDE);
    expect(prices).toEqual(PRICES);
    expect(warnings.length).toBeGreaterThan(0);
    for (const warning of warnings) expect(warning).toEqual(LEFT_OUT);
  });

  it('are named', async () => {
    const { warnings } = await sheet(`part,A,B,Sum|${COFFEE},13.35|${TEA},4.55|Sum,9.5,8.4,17.9`, WIDE);
    expect(warnings).toEqual([expect.stringContaining('row 4 ("Sum")'), expect.stringContaining('column "Sum"')]);
  });

  it('may include the fees', async () => {
    const text = `part,A,B|${COFFEE}|${TEA}|Subtotal,9.50,8.40|fee,1,4.99|Jumla,10.50,13.39`;
    expect(await sheet(text, { ...WIDE, weight: 'fee' })).toMatchObject({ fees: { A: 1, B: 4.99 } });
    expect((await sheet(text, { ...WIDE, weight: 'fee' })).prices).toEqual(PRICES);
  });

  it('may head their groups, with no word for it', async () => {
    const text = `part,A,B|hot,9.50,8.40|${COFFEE}|${TEA}|cold,3.08,2.94|milk,1.19,1.05|juice,1.89,1.89|all,12.58,11.34`;
    expect((await sheet(text, WIDE)).problem.names).toEqual(['coffee', 'tea', 'milk', 'juice']);
  });

  it('may be small, if they add up enough', async () => {
    const { problem } = await sheet('part,A,B,Jumla|a,7,5,12|b,2,3,5|c,4,6,10|Jumla,13,14,27', WIDE);
    expect([problem.names, problem.labels]).toEqual([
      ['a', 'b', 'c'],
      ['A', 'B'],
    ]);
  });

  it('may count marks', async () => {
    expect((await sheet('part,A,B|a,x,|b,x,x|c,,x|Total,2,2', WIDE)).problem.names).toEqual(['a', 'b', 'c']);
  });
});

describe('the totals of a long table', () => {
  it.each([
    `${OFFERS}|Total,,17.90`,
    `Jumla,,17.90|${OFFERS}`,
    `${OFFERS}|,,17.90`,
    `${OFFERS}|,Summe,17.90`,
    `${OFFERS}|Jumla,zote,17.90`,
    `${OFFERS}|Total,A,9.50|Total,B,8.40`,
    `${OFFERS}|Jumla,A,9.50|Jumla,B,8.40`,
    `${OFFERS}|coffee,Total,13.35|tea,Total,4.55`,
    'coffee,A,7.40|coffee,B,5.95|coffee Total,,13.35|tea,A,2.10|tea,B,2.45|tea Total,,4.55|Grand Total,,17.90',
    'coffee,A,7.40|tea,A,2.10|,A Ergebnis,9.50|coffee,B,5.95|tea,B,2.45|,B Ergebnis,8.40',
  ])('are left out of %s', async (rows) => {
    const { prices, warnings, problem } = await sheet(`part,firm,price|${rows}`, LONG);
    expect([prices, problem.labels, warnings]).toEqual([PRICES, ['A', 'B'], [LEFT_OUT]]);
  });

  it.each(['Total', 'Jumla', ''])('are left out of sizes, as %j', async (label) => {
    const { problem } = await sheet(`vm,ram|a,48|b,48|c,48|${label},144`, { item: 'vm', size: 'ram', capacity: 64 });
    expect(problem.names).toEqual(['a', 'b', 'c']);
  });
});

describe('what only looks like a total', () => {
  it.each([
    ['part,A,B|a,1,2|b,2,3|c,3,5', WIDE, 'may be chance'],
    ['part,A,B,C|a,10,11,12|b,20,22,24|c,30,33,36', WIDE, 'may be chance'],
    ['part,A,B|a,2.5,1.5|b,2.5,1.5|c,5,3', WIDE, 'may be chance'],
    ['part,firm,price|a,A,1|a,B,2|b,A,2|b,B,3|c,A,3|c,B,5', LONG, 'may be chance'],
    ['vm,ram|a,16|b,16|c,32', { item: 'vm', size: 'ram', capacity: 64 }, 'may be chance'],
    ['part,A,B|Total,3,4|b,2,3|c,7,8', WIDE, 'is not the sum'],
    ['part,A,Total|a,3,4|b,2,3|c,7,9', WIDE, 'is not the sum'],
    ['part,A,B,Min|a,3,4,3|b,8,3,3|c,7,9,7', WIDE, 'worked out from them'],
    ['part,A,B|a,3,4|b,3,4|c,2,9', WIDE, undefined],
    ['part,firm,price|a,A,2.49|Colgate Total,A,2.49|c,A,7', LONG, undefined],
    ['part,firm,price|a,Shell,1.5|a,Total,1.5|b,Shell,1.7|b,Total,1.6|c,Esso,2', LONG, undefined],
  ])('is kept in %s', async (text, layout, said) => {
    const { problem, warnings } = await sheet(text, layout);
    expect(problem.names).toHaveLength(3);
    expect(warnings).toEqual(said ? [expect.stringContaining(said)] : []);
  });

  it('is kept in random tables, whose own totals go', () => {
    const row = fc.noBias(fc.array(fc.integer({ min: 50, max: 2000 }), { minLength: 3, maxLength: 3 }));
    const property = fc.asyncProperty(fc.array(row, { minLength: 2, maxLength: 40 }), async (rows) => {
      const sums = [0, 1, 2].map((option) => rows.reduce((sum, prices) => sum + prices[option], 0));
      for (const all of [rows, [...rows, sums]]) {
        const wide = all.map((prices, i) => [`p${i}`, ...prices.map((cents) => cents / 100)]);
        const long = wide.flatMap(([part, ...prices]) => prices.map((price, option) => [part, option, price]));
        expect((await sheet(['part,A,B,C', ...wide].join('|'), WIDE)).problem.names).toHaveLength(rows.length);
        expect((await sheet(['part,firm,price', ...long].join('|'), LONG)).problem.names).toHaveLength(rows.length);
      }
    });
    return fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
