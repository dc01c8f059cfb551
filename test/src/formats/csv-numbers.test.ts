import { describe, expect, it } from 'vitest';
import { sheet } from '../../support/sheets.js';

const PRICED = { item: 'part', option: 'firm', cost: 'price' };
const WITH_FEES = { ...PRICED, weight: 'fee' };
const WIDE = { item: 'part', wide: true };

describe('a point before three digits, between commas', () => {
  const offers = (first: string, second: string) => `part,firm,price|a,A,${first}|a,B,${second}`;

  it.each([
    ['1.250 €', '980 €'],
    ['1.249 €', '1.399 €'],
    ['$1.249', '$980'],
    ['1.250', '980'],
  ])('is a question in %s beside %s', async (first, second) => {
    await expect(sheet(offers(first, second), PRICED)).rejects.toThrow(/row 2: .* may be .*--decimal-mark/);
    const { prices } = await sheet(offers(first, second), { ...PRICED, decimalMark: 'comma' });
    expect(prices.a.A).toBe(Number(first.replace(/\D/g, '')));
  });

  it.each([
    ['1.250 €', '"9,80 €"', 1250, 0],
    ['1.250 €', '0.980 €', 1.25, 0],
    ['1.234', '2.5', 1.234, 0],
    ['1.234', '2', 1.234, 1],
    ['$3.459', '$3.500', 3.459, 1],
  ])('in %s beside %s makes %d, with %d warnings', async (first, second, price, count) => {
    const { prices, warnings } = await sheet(offers(first, second), PRICED);
    expect([prices.a.A, warnings.length]).toEqual([price, count]);
  });
});

describe('the accounting format', () => {
  it.each([
    'part,firm, price , fee |a,A, $7.40 , $-   |a,B, $5.95 , $4.99 ',
    'part;firm; price ; fee |a;A; 7,40 € ; -   € |a;B; 5,95 € ; 4,99 € ',
    'part;firm;price;fee|a;A;€ 7,40;€ -|a;B;€ 5,95;€ 4,99',
    'part,firm,price,fee|a,A, 7.40 , -   |a,B, 5.95 , 4.99 ',
    'part;firm;price;fee|a;A;7,40;0,-|a;B;5,95;4,99',
  ])('has a zero in %j', async (text) => {
    expect(await sheet(text, WITH_FEES)).toMatchObject({ fees: { A: 0, B: 4.99 }, warnings: [] });
  });

  it('leaves a bare dash to the user', () =>
    expect(sheet('part,firm,price|a,A,-', PRICED)).rejects.toThrow('write 0 if it means zero'));

  it.each([
    ['a, 7.40 , 5.95 |b, -   , 0.30 ', { A: 0, B: 0.3 }, ['read as zero']],
    ['a, $7.40 , $5.95 |b, $-   , $0.30 ', { A: 0, B: 0.3 }, []],
    ['b, CHF -   , CHF 0.30 ', { A: 0, B: 0.3 }, []],
    ['a, 7.40 , 5.95 |b, - , 0.30 ', { B: 0.3 }, []],
    ['a, 7.40, 5.95|b, -   , 0.30', { B: 0.3 }, ['read as no offer']],
    ['a, 7.40 , 5.95|b, -    , 0.30', { B: 0.3 }, ['read as no offer']],
  ])('is told from no offer in the wide table %j', async (rows, offers, said) => {
    const { prices, warnings } = await sheet(`part,A,B|${rows}`, WIDE);
    expect(prices.b).toEqual(offers);
    expect(warnings).toEqual(said.map((part) => expect.stringContaining(part)));
  });
});

describe('a computed number', () => {
  it('is rounded, with one warning', async () => {
    const { prices, warnings } = await sheet('part,firm,price|a,A,3.333333333|a,B,6.666666667', PRICED);
    expect(prices.a).toEqual({ A: 3.333333, B: 6.666667 });
    expect(warnings).toEqual([expect.stringContaining('row 2: "3.333333333" in column "price" is rounded')]);
  });

  it('still fits where the fraction did', async () => {
    const rows = [...'abcdef'].map((job) => `${job},0.166666667`).join('|');
    const { problem } = await sheet(`job,share|${rows}`, { item: 'job', size: 'share', capacity: 1 });
    expect(problem.domains[0]).toMatchObject({ min: 1, max: 1 });
  });
});
