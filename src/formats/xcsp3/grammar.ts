/** The elements and attributes that are read. Anything else is refused before a word is interpreted. */
import { quote } from '../../base/errors.js';
import { type Element, refuse } from './xml.js';

const CONSTRAINTS: Record<string, string> = {
  intension: 'function',
  extension: 'list supports conflicts',
  instantiation: 'list values',
  clause: 'list',
  regular: 'list transitions start final',
  mdd: 'list transitions',
  stretch: 'list values widths patterns',
  allDifferent: 'list matrix except',
  allEqual: 'list except',
  ordered: 'list lengths operator',
  lex: 'list matrix operator',
  precedence: 'list values',
  sum: 'list coeffs condition',
  count: 'list values condition',
  nValues: 'list except condition',
  cardinality: 'list values occurs',
  minimum: 'list index condition',
  maximum: 'list index condition',
  minimumArg: 'list condition',
  maximumArg: 'list condition',
  element: 'list matrix index value condition',
  channel: 'list value',
  circuit: 'list size',
  noOverlap: 'origins lengths',
  cumulative: 'origins lengths ends heights condition',
  binPacking: 'list sizes condition conditions limits loads',
  knapsack: 'list weights profits limit condition',
};
const ANY_CONSTRAINT = Object.keys(CONSTRAINTS).join(' ');

const CHILDREN = new Map(
  Object.entries({
    ...CONSTRAINTS,
    instance: 'variables constraints objectives',
    variables: 'var array',
    array: 'domain',
    constraints: `block group slide ${ANY_CONSTRAINT}`,
    block: `block group slide ${ANY_CONSTRAINT}`,
    group: `args ${ANY_CONSTRAINT}`,
    slide: `list ${ANY_CONSTRAINT}`,
    objectives: 'minimize maximize',
    minimize: 'list coeffs except',
    maximize: 'list coeffs except',
  }).map(([name, children]) => [name, children.split(' ')]),
);

/** They hold elements only. */
const CONTAINERS: ReadonlySet<string> = new Set([
  'instance',
  'variables',
  'constraints',
  'block',
  'group',
  'slide',
  'objectives',
]);

const ANY = /^/;
const BOOLEAN = /^(true|false)$/;
const INTEGER = /^-?\d{1,9}$/;
const POSITIVE = /^[1-9]\d{0,8}$/;
const RANKS = /^(any|first|last)$/;
const VARIABLE_TYPES = /^(integer|symbolic)$/;
const OBJECTIVE_TYPES = /^(expression|sum|product|nValues|minimum|maximum|lex)$/;
const INDEXED = ['element', 'channel', 'circuit', 'minimum', 'maximum', 'minimumArg', 'maximumArg'];

/** By `element attribute` or `parent element attribute`: the values that are understood. */
const ATTRIBUTES = new Map([
  ['instance format', /^XCSP3$/],
  ['instance type', /^(CSP|COP)$/],
  ['var type', VARIABLE_TYPES],
  ['var as', ANY],
  ['array type', VARIABLE_TYPES],
  ['array as', ANY],
  ['array size', ANY],
  ['array startIndex', /^0$/],
  ['domain for', ANY],
  ['domain as', ANY],
  ...INDEXED.map((name): [string, RegExp] => [`${name} list startIndex`, INTEGER]),
  ['circuit startIndex', INTEGER],
  ['element matrix startRowIndex', INTEGER],
  ['element matrix startColIndex', INTEGER],
  ['binPacking conditions startIndex', INTEGER],
  ['index rank', RANKS],
  ['minimumArg rank', RANKS],
  ['maximumArg rank', RANKS],
  ['ordered case', /^(increasing|decreasing|strictlyIncreasing|strictlyDecreasing)$/],
  ['cardinality values closed', BOOLEAN],
  ['precedence values covered', BOOLEAN],
  ['noOverlap zeroIgnored', BOOLEAN],
  ['slide circular', BOOLEAN],
  ['slide list offset', POSITIVE],
  ['slide list collect', POSITIVE],
  ['objectives combination', /^(lexico|pareto)$/],
  ['minimize type', OBJECTIVE_TYPES],
  ['maximize type', OBJECTIVE_TYPES],
]);

const WITHOUT_MEANING = /^(id|note|class|xmlns(:.*)?|xsi:.*)$/;

export function checkGrammar(element: Element, parent: string = ''): void {
  const { name, attributes, children, text } = element;
  for (const [key, value] of Object.entries(attributes)) {
    const understood = ATTRIBUTES.get(`${name} ${key}`) ?? ATTRIBUTES.get(`${parent} ${name} ${key}`);
    if (!WITHOUT_MEANING.test(key) && !understood?.test(value))
      refuse(element, ` with ${key}=${quote(value)} is not supported`, 'unsupported');
  }
  for (const inner of children) {
    // They are hints to a search, and change no solution.
    if (name === 'instance' && inner.name === 'annotations') continue;
    if (!CHILDREN.get(name)?.includes(inner.name)) refuse(inner, ` is not supported in <${name}>`, 'unsupported');
    checkGrammar(inner, name);
  }
  if ((children.length > 0 || CONTAINERS.has(name)) && text.trim() !== '')
    refuse(element, `stray text ${quote(text.trim())}`);
}
