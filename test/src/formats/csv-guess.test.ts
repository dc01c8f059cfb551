import { describe, expect, it } from 'vitest';
import { columnsOf } from '../../../src/formats/csv/advice.js';
import { sheet } from '../../support/sheets.js';

const guess = (lines: string) => columnsOf(lines.replaceAll('|', '\n'));

const ROWS = 'Äpfel;Müller;2,49;4,90|Äpfel;Hof;1,99;5,50|Käse;Müller;7,80;4,90';

describe('the row of headers', () => {
  it.each([
    ['a stray remark', `Liste Büro, Dezember 2026;;;;|;;;;|HEAD;|${ROWS.replaceAll('|', ';|')};nur freitags`],
    ['a title as wide as the table', `Liste;Büro München;Stand:;24.12.2026|HEAD|${ROWS}`],
    ['a title of words', `Liste;Büro;von;Anna|;;;|HEAD|${ROWS}`],
    ['a title with a comma', `Liste, Büro|HEAD|${ROWS}`],
    ['notes above it', `Stand:;heute|Von:;Anna|HEAD|${ROWS}`],
  ])('is found in any language, despite %s', (_, text) => {
    for (const head of ['Produkt;Geschäft;Preis;Liefergebühr', 'Bidhaa;Duka;Bei;Usafiri'])
      expect(guess(text.replace('HEAD', head)).headers).toEqual(head.split(';'));
  });

  it.each(['1,2|2,3|3,1', 'TN:|SF:a.js|FN:1,main|FNDA:1,main|DA:1,1|DA:2,0|end_of_record'])(
    'is not in %s',
    async (text) => {
      expect(guess(text)).toEqual({ headers: [], layout: {} });
      await expect(sheet(text, {})).rejects.toThrow('none is a row of headers');
    },
  );
});

describe('a guess', () => {
  const offers = { item: 'part', option: 'shop', cost: 'price' };

  it.each<[string, object, string[]?]>([
    [
      `Produkt;Geschäft;Preis;Liefergebühr|${ROWS}`,
      { item: 'Produkt', option: 'Geschäft', cost: 'Preis', weight: 'Liefergebühr' },
    ],
    [`Bidhaa;Duka;Bei;Usafiri|${ROWS}`, { item: 'Bidhaa', option: 'Duka' }, ['Bei', 'Usafiri']],
    [
      'Produkt;Lieferant;Preis;Versand|a;1001;5,00;2,00|b;1002;4,00;3,00|c;1001;3,00;2,00',
      { item: 'Produkt', option: 'Lieferant', cost: 'Preis', weight: 'Versand' },
    ],
    ['part,shop,price,delivery days,delivery fee|a,A,2,1,4', { ...offers, weight: 'delivery fee' }, ['delivery days']],
    ['part,shop,price,free shipping from|a,A,2,50', offers, ['free shipping from']],
    ['part,shop,price,delivery|a,A,2,3|b,A,2,5', offers, ['delivery']],
    ['part,shop,price per kg,price|a,A,2,3', offers, ['price per kg']],
    ['no,shop,part,price|1,A,a,2|2,B,a,3', offers, ['no']],
    ['part,quantity,shop,price|bolt,100,A,0.5|bolt,100,B,0.1', offers, ['quantity']],
    ['delivery,price,shop,part|3,2,A,a', { ...offers, weight: 'delivery' }],
    ['part,shop,price|a,A,#DIV/0!|a,B,2|b,A,3', offers],
    ['part,A,B,Remarks|a,,6,soon|b,1200,1100,later|c,2,,never', { item: 'part', wide: true }, ['Remarks']],
    ['part,Coffee Shop,Costco|a,2,3|b,4,5', { item: 'part', wide: true }],
    ['part,Shop 1,Shop 2|a,2,3|b,4,5', { item: 'part', wide: true }],
    ['part,1001,1002|a,2,3|b,4,5', { item: 'part', wide: true }],
    ['part,qty,A,B,notes|a,9,2,3,|b,1,4,5,urgent', { item: 'part', wide: true }, ['qty', 'notes']],
    ['part,A,B|a,2,3|Delivery,4,5', { item: 'part', wide: true, weight: 'Delivery' }],
  ])('reads %s', (text, layout, unread) => {
    const found = guess(text);
    expect([found.layout, found.unread]).toEqual([layout, unread]);
  });

  it.each([
    'source,target|a,b|c,d',
    'from,to,weight|1,2,5|2,3,7',
    'ann,bob|bob,cy|ann,cy',
    'v1,v2|v3,v4',
    'seller,shipping,free above|s1,1.99,35.00|s2,4.99,25.00',
    ',A,B,C|a,1,2,3|b,4,5,6',
    'vm,cpu,ram|a,4,48|b,8,16',
    'Bidhaa;Duka;Bei|a;1001;5,00|b;1002;4,00',
  ])('is not made for %s', async (text) => {
    expect(guess(text).layout).toEqual({});
    await expect(sheet(text, {})).rejects.toThrow(/its columns are .*which is which$/);
  });

  it('says in its command what it leaves unread', () =>
    expect(sheet('part,quantity,shop,price|bolt,100,A,0.5', {})).rejects.toThrow(
      'leaves "quantity" unread, so each item counts once; try: nvalue solve t.csv --item part --option shop --cost price',
    ));
});
