/** XCSP3's functional syntax: `gt(dist(a,b),2)`. */
import { checkedInteger } from './domain.js';
import { NValueError, quote } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { call, constant, OPERATORS, type Term } from './term.js';

/** What a word that is no integer stands for. It may be several terms, as `x[]` is. */
export type Resolver = (word: string, quoted: boolean) => readonly Term[];

const TOKEN = /\s*(?:'([^']*)'|"([^"]*)"|([^(),]*))\s*/y;
const TRUTHS = new Map<string, Term>([
  ['false', constant(0)],
  ['true', constant(1)],
]);

export function parseTerm(text: string, resolve: Resolver): Term {
  let at = 0;
  const fail = (cause: string): never => {
    throw new NValueError('input', `${cause} at character ${at + 1} of ${quote(text.trim())}`);
  };
  const take = (sign: string): boolean => {
    while (/\s/.test(text[at] ?? '')) at++;
    return text[at] === sign && ++at > 0;
  };

  const operands = (depth: number, setAt: number): Term[] => {
    const args: Term[] = [];
    if (take(')')) return args;
    let position = 0;
    do for (const term of read(depth + 1, position++ === setAt)) args.push(term);
    while (take(','));
    if (setAt >= 0 && position !== 2) fail('expected a term and a set');
    return take(')') ? args : fail('expected "," or ")"');
  };

  const read = (depth: number, isSet: boolean): readonly Term[] => {
    if (depth > LIMITS.nesting)
      throw new NValueError('limit', `the expression is nested deeper than the limit of ${LIMITS.nesting}`);
    TOKEN.lastIndex = at;
    const [, single, double, bare] = TOKEN.exec(text)!;
    const word = single ?? double ?? bare.trim();
    if (bare !== undefined && word === '') fail('expected a variable, an integer or an operator');
    if (isSet !== (word === 'set' && text[TOKEN.lastIndex] === '('))
      fail(isSet ? 'expected set(...)' : 'a set may only follow in or notin');
    at = TOKEN.lastIndex;
    if (bare === undefined) return resolve(word, true);
    if (!take('('))
      return /^[+-]?\d+$/.test(word) ? [constant(checkedInteger(Number(word), word))] : resolve(word, false);
    if (isSet) return operands(depth, -1);
    const op = (word === 'notin' ? 'in' : word) as keyof typeof OPERATORS;
    if (!Object.hasOwn(OPERATORS, op))
      throw new NValueError('unsupported', `the operator ${quote(word)} is not supported`);
    const args = operands(depth, op === 'in' ? 1 : -1);
    const [least, most] = OPERATORS[op];
    if (args.length < least || args.length > most)
      fail(`${word} takes ${least}${most > least ? ' or more' : ''} operands, not ${args.length},`);
    return [word === 'notin' ? call('not', [call(op, args)]) : call(op, args)];
  };

  const terms = read(0, false);
  if (text.slice(at).trim() !== '') fail('expected the end');
  return terms.length === 1 ? terms[0] : fail('expected one term, not a list,');
}

/** `true` and `false`, where no variable has that name. */
export function truthNamed(word: string): Term | undefined {
  return TRUTHS.get(word);
}

/** For a word that names nothing, and would otherwise be called an unknown variable. */
export function refuseDecimal(word: string, remedy: string): void {
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(word)) return;
  throw new NValueError('input', `expected an integer, found the decimal ${word}; ${remedy}`);
}
