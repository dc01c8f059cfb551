import type { Lit } from '../../encodings/cnf.js';
import type { IntVar } from '../../encodings/int-var.js';
import { NValueError, quote } from '../base/errors.js';
import { inDomain } from '../model/domain.js';
import { codeOf, isLabel, UNKNOWN_LABEL } from '../model/labels.js';
import { LIMITS } from '../base/limits.js';
import type { Problem } from '../model/problem.js';

const RELATIONS = {
  '=': { sign: '=', literal: (x: IntVar, v: number): Lit => x.eq(v), allows: (a: number, v: number) => a === v },
  '!=': { sign: '≠', literal: (x: IntVar, v: number): Lit => -x.eq(v), allows: (a: number, v: number) => a !== v },
  '<=': { sign: '≤', literal: (x: IntVar, v: number): Lit => x.le(v), allows: (a: number, v: number) => a <= v },
  '>=': { sign: '≥', literal: (x: IntVar, v: number): Lit => x.ge(v), allows: (a: number, v: number) => a >= v },
};

export interface Assumption {
  variable: number;
  words: string;
  literal(x: IntVar): Lit;
  allows(value: number): boolean;
}

const SIGN = /!=|<=|>=|==?|[≠≤≥]/y;

const unquoted = (text: string): string => /^(['"])([^]*)\1$/.exec(text)?.[2] ?? text;

/** Each way to read the text as a name, a sign and a value, from the left: names and values may hold signs too. */
function readingsOf(text: string): [name: string, sign: string, operand: string][] {
  const readings: [string, string, string][] = [];
  for (let at = 1; at < text.length; at++) {
    SIGN.lastIndex = at;
    const sign = SIGN.exec(text)?.[0];
    if (sign) readings.push([text.slice(0, at).trim(), sign, text.slice(at + sign.length).trim()]);
  }
  return readings.filter(([name, , operand]) => name !== '' && operand !== '');
}

/** Reads `x3<=3`. The signs that explanations print are read too, so that a fact can be pasted back. */
export function parseAssumption(text: string, { names, domains, labels }: Problem): Assumption {
  const fail = (cause: string): never => {
    throw new NValueError('usage', `--assume ${quote(text)}: ${cause}`);
  };
  const variableNamed = (name: string): number => names.indexOf(names.includes(name) ? name : unquoted(name));
  const labelOf = (word: string): number => codeOf(labels, labels?.includes(word) ? word : unquoted(word));
  const isInteger = (word: string): boolean => /^[+-]?\d+$/.test(word) && Math.abs(Number(word)) <= LIMITS.magnitude;

  const readings = readingsOf(text).filter(([, , word]) => !/^[<>=]/.test(word) || labelOf(word) !== UNKNOWN_LABEL);
  const named = readings.filter(([name]) => variableNamed(name) >= 0);
  const [name, written, operand] =
    named.find(([, , word]) => isInteger(word) || labelOf(word) !== UNKNOWN_LABEL) ??
    named[0] ??
    readings[0] ??
    fail('expected a variable, one of = != <= >=, and a value, as in x3<=3');
  const relation =
    RELATIONS[written as keyof typeof RELATIONS] ?? Object.values(RELATIONS).find(({ sign }) => sign === written[0])!;
  const variable = variableNamed(name);
  if (variable < 0) fail(`unknown variable ${quote(name)}`);
  const symbolic = isLabel(domains[variable].max);
  if (symbolic && '≤≥'.includes(relation.sign)) fail(`${quote(name)} has string values, which have no order`);
  const label = symbolic ? labelOf(operand) : UNKNOWN_LABEL;
  // Digits are a string only for a variable that has that string.
  const value = isInteger(operand) && !inDomain(domains[variable], label) ? Number(operand) : label;
  if (value === UNKNOWN_LABEL) fail(`${quote(operand)} is not ${symbolic ? 'a value of any variable' : 'an integer'}`);
  return {
    variable,
    words: `${name} ${relation.sign} ${operand}`,
    literal: (x: IntVar): Lit => relation.literal(x, value),
    allows: (other: number): boolean => relation.allows(other, value),
  };
}
