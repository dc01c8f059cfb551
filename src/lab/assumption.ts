import type { Lit } from '../../encodings/cnf.js';
import type { IntVar } from '../../encodings/int-var.js';
import { NValueError, quote } from '../base/errors.js';
import { clipped, type Domain, inDomain, intervalOf, without } from '../model/domain.js';
import { codeOf, isLabel, UNKNOWN_LABEL } from '../model/labels.js';
import { LIMITS } from '../base/limits.js';
import type { Problem } from '../model/problem.js';

type Subject = Pick<IntVar, 'eq' | 'le' | 'ge'>;

interface Relation {
  sign: string;
  literal(x: Subject, value: number): Lit;
  left(domain: Domain, value: number): Domain;
}

const RELATIONS: Record<string, Relation> = {
  '=': { sign: '=', literal: (x, v) => x.eq(v), left: (domain, v) => clipped(domain, v, v) },
  '!=': { sign: '≠', literal: (x, v) => -x.eq(v), left: (domain, v) => without(domain, intervalOf(v, v)) },
  '<=': { sign: '≤', literal: (x, v) => x.le(v), left: (domain, v) => clipped(domain, -Infinity, v) },
  '>=': { sign: '≥', literal: (x, v) => x.ge(v), left: (domain, v) => clipped(domain, v, Infinity) },
};

export interface Assumption {
  variable: number;
  words: string;
  literal(x: Subject): Lit;
  /** What it leaves of the variable's domain. */
  left(domain: Domain): Domain;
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
  const relation = RELATIONS[written] ?? Object.values(RELATIONS).find(({ sign }) => sign === written[0])!;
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
    literal: (x: Subject): Lit => relation.literal(x, value),
    left: (domain: Domain): Domain => (domain.size > 0 ? relation.left(domain, value) : domain),
  };
}
