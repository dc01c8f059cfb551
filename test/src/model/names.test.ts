import { describe, expect, it } from 'vitest';
import { check, count, propagate, solve } from '../../../src/index.js';

const WORDS = `true false set in add eq others infinity __proto__ constructor toString hasOwnProperty length then
  assignment status objective used model v c s o`.split(/\s+/);

describe.each(WORDS)('a variable may be named %s', (word) => {
  const expr = `and(in(${word},set(2,3)),ne(${word},y))`;

  it('in JSON', async () => {
    const model = {
      variables: { [word]: '0..3', y: 2 },
      constraints: [{ type: 'expression', expr }],
      minimize: word,
    };
    const result = await solve(Buffer.from(JSON.stringify(model)));
    expect(Object.entries(result.assignment)).toEqual([
      [word, 3],
      ['y', 2],
    ]);
    for (const given of [result, result.assignment])
      expect(await check(model, given)).toEqual({ valid: true, objective: 3 });
    const { before } = await propagate(model, { assume: `${word}>=2` });
    expect(Object.entries(before)[0]).toEqual([word, [2, 3]]);
  });

  it('in XCSP3', async () => {
    const file = Buffer.from(
      `<instance format="XCSP3" type="CSP"><variables><var id="${word}">0..4</var><var id="y">2</var></variables>
      <constraints><intension>${expr}</intension></constraints></instance>`,
    );
    expect((await count(file)).count).toBe(1);
  });
});

it('reads true as 1 where no variable has the name', async () => {
  const file = Buffer.from(
    `<instance format="XCSP3" type="CSP"><variables><var id="false">0..2</var></variables>
    <constraints><intension>gt(false,true)</intension></constraints></instance>`,
  );
  expect(await solve(file)).toMatchObject({ assignment: { false: 2 } });
});

it.each([
  ['mixed=1', 'mixed', [1]],
  ['digits=1', 'digits', ['1']],
  ["digits='2'", 'digits', ['2']],
  ['mixed=<none>', 'mixed', ['<none>']],
  ['a=b=1', 'a=b', [1]],
  ['a!=1', 'a', [0]],
  ["'a!'=1", 'a!', [1]],
  ['a<=1000000000000000', 'a', [0, 1]],
])('the assumption %s narrows %s to %j', async (assume, name, left) => {
  const variables = { mixed: [1, '<none>'], digits: ['1', '2'], a: [0, 1], 'a=b': [0, 1], 'a!': [0, 1] };
  expect((await propagate({ variables }, { assume })).domains[name]).toEqual(left);
});

it.each(['4.99', '-.5', '2.0', '1e3'])('says that %s in an expression is no integer', async (word) => {
  const model = { variables: { a: ['x', 'y'] }, minimize: { expr: `if(eq(a,'x'),${word},0)` } };
  await expect(solve(model)).rejects.toThrow(`minimize.expr: expected an integer, found the decimal ${word}; count in`);
});

it('still reads a decimal that is a string value or a name', async () => {
  const constraints = [{ type: 'expression', expr: 'and(eq(version,1.5),eq(2.5,3))' }];
  const { assignment } = await solve({ variables: { version: ['1.5', 'next'], 2.5: '1..3' }, constraints });
  expect(assignment).toEqual({ version: '1.5', 2.5: 3 });
});
