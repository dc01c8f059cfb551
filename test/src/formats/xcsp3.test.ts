import { describe, expect, it } from 'vitest';
import { check, count, solve } from '../../../src/index.js';
import { interval, product } from '../../support/brute.js';

const VARIABLES =
  '<array id="x" size="[2][2]"><domain for="x[0][]">0..2</domain><domain for="others">-1 1 2</domain></array><var id="u">0..3</var><var id="v" as="u"/>';
const ALL = product([interval(0, 2), interval(0, 2), [-1, 1, 2], [-1, 1, 2], interval(0, 3), interval(0, 3)]);
const file = (constraints, objective = '', variables = VARIABLES) =>
  Buffer.from(
    `<instance format="XCSP3" type="${objective ? 'COP' : 'CSP'}">\n<variables>${variables}</variables>\n<constraints>${constraints}</constraints>${objective && `<objectives>${objective}</objectives>`}</instance>`,
  );
const HOLED = '<array id="h" size="[3]"><domain for="h[0] h[2]">0..2</domain></array>';
const SYMBOLIC = '<array id="s" size="[2]" type="symbolic">red green blue</array>';
const LONG_ARRAY = '<array id="y" size="[5000]">0 1</array>';
const size = (...values) => new Set(values).size;
const nValues = (condition, extra = '') =>
  `<nValues><list>x[][]</list>${extra}<condition>${condition}</condition></nValues>`;

describe('an XCSP3 constraint has the solutions of its definition', () => {
  it.each([
    ['<intension><function>eq(add(x[0][0], u), v)</function></intension>', (a, b, c, d, u, v) => a + u === v],
    [
      '<extension><list>u v x[1][0]</list><supports>(0,*,1) (1,2,-1)(9,9,9)</supports></extension>',
      (a, b, c, d, u, v) => (u === 0 && c === 1) || `${[u, v, c]}` === '1,2,-1',
    ],
    [
      '<extension><list>u v</list><conflicts>(0,*)(1,1)(1,2)</conflicts></extension>',
      (a, b, c, d, u, v) => u > 1 || (u === 1 && (v === 0 || v === 3)),
    ],
    [
      '<extension><list>u v</list><supports>(*,3)(1,1)</supports></extension>',
      (a, b, c, d, u, v) => v === 3 || (u === 1 && v === 1),
    ],
    ['<extension><list>u u</list><supports>(0,1)(2,2)</supports></extension>', (a, b, c, d, u) => u === 2],
    ['<extension><list>u</list><conflicts>0 2..3</conflicts></extension>', (a, b, c, d, u) => u === 1],
    ['<extension><list>u v</list><supports/></extension>', () => false],
    [
      '<instantiation><list>x[][1] u</list><values>2x2 0</values></instantiation>',
      (a, b, c, d, u) => b === 2 && d === 2 && u === 0,
    ],
    ['<allDifferent>x[0][] add(u, 1)</allDifferent>', (a, b, c, d, u) => size(a, b, u + 1) === 3],
    [
      '<allDifferent><list>u v x[0][0]</list><except>0</except></allDifferent>',
      (a, b, c, d, u, v) => size(...[a, u, v].filter(Boolean)) === [a, u, v].filter(Boolean).length,
    ],
    ['<allDifferent><matrix>x[][]</matrix></allDifferent>', (a, b, c, d) => a !== b && c !== d && a !== c && b !== d],
    ['<allEqual>x[][0] u</allEqual>', (a, b, c, d, u) => a === c && c === u],
    [nValues('(eq,u)'), (a, b, c, d, u) => size(a, b, c, d) === u],
    [nValues('(lt,u)'), (a, b, c, d, u) => size(a, b, c, d) < u],
    [nValues('(le,2)'), (a, b, c, d) => size(a, b, c, d) <= 2],
    [nValues('(gt,1)'), (a, b, c, d) => size(a, b, c, d) > 1],
    [nValues('(gt,1)', '<except>1</except>'), (a, b, c, d) => size(a, b, c, d, 1) > 2],
    [nValues('(ge,v)'), (a, b, c, d, u, v) => size(a, b, c, d) >= v],
    [nValues('(ne,u)', '<except>-1 0</except>'), (a, b, c, d, u) => size(a, b, c, d, -1, 0) - 2 !== u],
    [nValues('(in,2..3)'), (a, b, c, d) => [2, 3].includes(size(a, b, c, d))],
    [nValues('(notin,{1,3})'), (a, b, c, d) => [2, 4].includes(size(a, b, c, d))],
    [
      '<sum><list>x[][]</list><coeffs>1x3 -2</coeffs><condition>(in,1..2)</condition></sum>',
      (a, b, c, d) => [1, 2].includes(a + b + c - 2 * d),
    ],
    [
      '<sum><list>x[1][]</list><coeffs>x[0][]</coeffs><condition>(gt,u)</condition></sum>',
      (a, b, c, d, u) => a * c + b * d > u,
    ],
    [
      '<count><list>x[][]</list><values>1 v</values><condition>(eq,u)</condition></count>',
      (a, b, c, d, u, v) => [a, b, c, d].filter((x) => x === 1 || x === v).length === u,
    ],
    [
      '<element><list startIndex="1">x[0][] 3</list><index>u</index><value>v</value></element>',
      (a, b, c, d, u, v) => [a, b, 3][u - 1] === v,
    ],
    [
      '<element><list>x[1][]</list><index>u</index><condition>(ne,v)</condition></element>',
      (a, b, c, d, u, v) => u < 2 && [c, d][u] !== v,
    ],
    ['<element><list>x[][]</list><value>u</value></element>', (a, b, c, d, u) => [a, b, c, d].includes(u)],
    [
      '<element><matrix>(1,2)(3,0)</matrix><index>x[][0]</index><value>u</value></element>',
      (a, b, c, d, u) =>
        [
          [1, 2],
          [3, 0],
        ][a]?.[c] === u,
    ],
    ['<ordered><list>u v x[1][1]</list><operator>gt</operator></ordered>', (a, b, c, d, u, v) => u > v && v > d],
    [
      '<ordered><list>x[1][0] u v</list><lengths>2 1</lengths><operator>le</operator></ordered>',
      (a, b, c, d, u, v) => c + 2 <= u && u + 1 <= v,
    ],
    [
      '<lex><list>x[0][]</list><list>u v</list><operator>lt</operator></lex>',
      (a, b, c, d, u, v) => 9 * a + b < 9 * u + v,
    ],
    [
      '<lex><list>x[0][]</list><list>u v</list><list>x[1][]</list><operator>gt</operator></lex>',
      (a, b, c, d, u, v) => 9 * a + b > 9 * u + v && 9 * u + v > 9 * c + d,
    ],
    ['<lex><list>x[0][]</list><operator>lt</operator></lex>', () => true],
    ['<allDifferent><list>u v</list><except>(0,0)</except></allDifferent>', () => true],
    ['<circuit startIndex="1">u v</circuit>', (a, b, c, d, u, v) => u === 2 && v === 1],
    ['<circuit startIndex="2"><list>u v</list><size>2</size></circuit>', (a, b, c, d, u, v) => u === 3 && v === 2],
    [
      '<lex><matrix>x[][]</matrix><operator>ge</operator></lex>',
      (a, b, c, d) => 9 * a + b >= 9 * c + d && 9 * a + c >= 9 * b + d,
    ],
    [
      '<minimum><list>x[][]</list><condition>(eq,u)</condition></minimum>',
      (a, b, c, d, u) => Math.min(a, b, c, d) === u,
    ],
    [
      '<block><group><maximum><list>%...</list><condition>(eq,%0)</condition></maximum><args>u x[0][0..1]</args><args>v x[1][] 0</args></group></block>',
      (a, b, c, d, u, v) => u === Math.max(a, b) && v === Math.max(c, d, 0),
    ],
    [
      '<group><intension>eq(%1,add(%...))</intension><args>0 u x[][1] mul(v,2)</args></group>',
      (a, b, c, d, u, v) => u === b + d + 2 * v,
    ],
  ])('%s', async (xml, holds) => {
    const { solutions } = await solve(file(xml), { all: true });
    expect(solutions.map(({ assignment }) => `${Object.values(assignment)}`).sort()).toEqual(
      ALL.filter((t) => holds(...t))
        .map(String)
        .sort(),
    );
  });
});

describe.each(['minimize', 'maximize'])('<%s>', (tag) => {
  it.each([
    ['>u', (a, b, c, d, u) => u],
    ['>div(mul(u,x[1][0]),v)', (a, b, c, d, u, v) => (v === 0 ? [] : Math.trunc((u * c) / v) + 0)],
    [
      ' type="sum"><list>x[1][] sub(u,v)</list><coeffs>2 -3 100</coeffs>',
      (a, b, c, d, u, v) => 2 * c - 3 * d + 100 * (u - v),
    ],
    [' type="nValues">x[][] u', (a, b, c, d, u) => size(a, b, c, d, u)],
    [' type="nValues"><list>x[0][] u</list><except>0 3</except>', (a, b, c, d, u) => size(a, b, u, 0, 3) - 2],
    [' type="product">x[1][] u', (a, b, c, d, u) => c * d * u + 0],
    [' type="minimum">x[0][] u', (a, b, c, d, u) => Math.min(a, b, u)],
    [' type="maximum"><list>x[1][]</list><coeffs>2 -1</coeffs>', (a, b, c, d) => Math.max(2 * c, -d)],
  ])('%s', async (rest, value) => {
    const input = file('<allDifferent>x[0][] u</allDifferent>', `<${tag}${rest}</${tag}>`);
    const values = ALL.filter(([a, b, , , u]) => size(a, b, u) === 3).flatMap((t) => value(...t));
    const [best, bound, step] =
      tag === 'minimize' ? [Math.min(...values), 'atMost', -1] : [Math.max(...values), 'atLeast', 1];
    expect(await solve(input)).toMatchObject({ status: 'OPTIMUM', objective: best });
    expect((await solve(input, { [bound]: best })).status).toBe('SATISFIABLE');
    expect((await solve(input, { [bound]: best + step })).status).toBe('UNSATISFIABLE');
  });
});

it('orders several objectives, and the items of a lex objective', async () => {
  const apart = '<allDifferent>x[0][] u</allDifferent>';
  const lex = file(apart, '<minimize type="lex">u x[0][]</minimize>');
  expect(await solve(lex)).toMatchObject({ status: 'OPTIMUM', objectives: [0, 1, 2] });
  const two = Buffer.from(
    String(file(apart, '<maximize>x[0][0]</maximize><minimize type="sum">u x[0][1]</minimize>')).replace(
      '<objectives>',
      '<objectives combination="lexico">',
    ),
  );
  expect(await solve(two)).toMatchObject({ status: 'OPTIMUM', objectives: [2, 1] });
  const claimed = (cost) =>
    Buffer.from(`<instantiation cost="${cost}"><list>x[0][] u</list><values>2 0 1</values></instantiation>`);
  expect((await check(two, claimed('2 1'))).valid).toBe(true);
  expect((await check(two, claimed('2 0'))).valid).toBe(false);
});

it('reads symbols in expressions, tables and arguments, and gives them back', async () => {
  const constraints = `<allDifferent>s[]</allDifferent>
    <group><intension>ne(%0,%1)</intension><args>s[0] red</args></group>
    <extension><list>s[1]</list><supports>red green pink</supports></extension>
    <extension><list>s[]</list><conflicts>(blue,red)(pink,*)</conflicts></extension>`;
  const { solutions } = await solve(file(constraints, '', SYMBOLIC), { all: true });
  expect(solutions.map(({ assignment }) => `${Object.values(assignment)}`).sort()).toEqual(['blue,green', 'green,red']);
});

it('reads symbols that are no identifiers', async () => {
  const variables = '<array id="s" size="[2]" type="symbolic">red red-yellow 1st v1.2 é C++ R&amp;D</array>';
  const constraints = `<group><intension>ne(%0,%1)</intension><args>s[0] 1st</args></group>
    <intension>ne(s[1],red-yellow)</intension>
    <extension><list>s[0]</list><supports>red-yellow 1st C++ no-one</supports></extension>
    <extension><list>s[]</list><supports>(red-yellow,é)(C++,R&amp;D)(1st,*)(v1.2,red)(*,red-yellow)(2nd,*)</supports></extension>`;
  const { solutions } = await solve(file(constraints, '', variables), { all: true });
  const found = solutions.map(({ assignment }) => `${Object.values(assignment)}`);
  expect(found.sort()).toEqual(['C++,R&D', 'red-yellow,é']);
});

it('skips annotations, and copies a domain by its id', async () => {
  const variables =
    '<array id="y" size="[2]"><domain id="d" for="y[0]">0..2</domain><domain for="y[1]" as="d"/></array>';
  const hinted = String(file('<allDifferent>y[]</allDifferent>', '', variables)).replace(
    '</instance>',
    '<annotations><valHeuristic><static order="2 1">y[]</static></valHeuristic></annotations></instance>',
  );
  expect(await count(Buffer.from(hinted))).toMatchObject({ count: 6 });
});

it.each([
  [file('<intension>eq(u,1.5)</intension>'), 'input', /line 3.*found the decimal 1.5/],
  [file('<lex><operator>le</operator></lex>'), 'input', /line 3.*lists or a <matrix>/],
  [file('<flow/>'), 'unsupported', /line 3: <flow> is not supported/],
  [file('<cumulative><machines>u</machines></cumulative>'), 'unsupported', /line 3: <machines> is not supported/],
  [file('<extension><list>u v</list><supports>({1,2},0)</supports></extension>'), 'unsupported', /set or range/],
  [file('<extension><list>u v</list><supports>(1,0)(1,</supports></extension>'), 'input', /expected tuples/],
  [file('<circuit>h[]</circuit>', '', HOLED), 'unsupported', /line 3: <circuit> over an array with holes/],
  [file('<mdd><list>u v</list><transitions>(r,0,t)</transitions></mdd>'), 'input', /1 levels for 2 variables/],
  [file('<mdd><list>u</list><transitions>(r,0,t)(s,0,t)</transitions></mdd>'), 'input', /one root, found 2/],
  [file('<cardinality><list>u</list><values>0 1</values><occurs>0..1</occurs></cardinality>'), 'input', /2 items/],
  [file('<slide><list collect="3">x[][]</list><intension>ne(%0,%1)</intension></slide>'), 'input', /2 arguments/],
  [file('<allEqual>u {1,2}</allEqual>'), 'input', /line 3.*found "\{1,2\}"/],
  [file('<intension>lt(s[0],s[1])</intension>', '', SYMBOLIC), 'input', /line 3.*ordering on strings/],
  [file('<circuit>s[]</circuit>', '', SYMBOLIC), 'input', /line 3.*string values/],
  [file('', '', '<var id="s" type="symbolic">a 1</var>'), 'input', /line 2: expected a symbol.*found "1"/],
  [file('', '', '<var id="s" type="set">1</var>'), 'unsupported', /line 2: <var> with type="set"/],
  [file('<channel>y[]</channel>', '', LONG_ARRAY), 'limit', /line 3: <channel>.*terms/],
  [file('<intension reifiedBy="u">eq(v,1)</intension>'), 'unsupported', /line 3: <intension> with reifiedBy="u"/],
  [file('<allEqual><list>u v</list><list>x[0][]</list></allEqual>'), 'unsupported', /<list> more than once/],
  [file('<intension>eq(sqrt(u),1)</intension>'), 'unsupported', /line 3.*"sqrt"/],
  [file('', '<minimize>u</minimize><maximize>v</maximize>'), 'unsupported', /second objective/],
  [file('<allEqual>u x[2][0]</allEqual>'), 'input', /line 3.*out of range/],
  [file('<group><intension>eq(%0,%1)</intension><args>u</args></group>'), 'input', /expected 2 arguments, found 1/],
  [file('<intension>add(u,v)</intension>'), 'input', /expected a condition/],
  [file('<allEqual>1x99999999999</allEqual>'), 'limit', /items/],
  [file('', '', '<array id="y" size="[99999][99999]">0 1</array>'), 'limit', /line 2.*variables/],
  [
    Buffer.from(`<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]>${file('<allEqual>&e;</allEqual>')}`),
    'input',
    /entities/,
  ],
])('refuses file %#', (input, code, message) =>
  expect(solve(input)).rejects.toMatchObject({ code, message: expect.stringMatching(message) }),
);

it('refuses to spell out too many pairs of tasks as clauses', async () => {
  const input = file('<noOverlap><origins>y[]</origins><lengths>y[]</lengths></noOverlap>', '', LONG_ARRAY);
  await expect(solve(input, { encoding: 'occs' })).rejects.toThrow(/line 3 \(noOverlap\).*5,000 tasks.*terms/);
});
