/** Turns a user's model into a `Problem`, or says which field is wrong and why. */
import { at, NValueError, quote } from '../base/errors.js';
import { LIMITS, within } from '../base/limits.js';
import { AmountReader } from './amounts.js';
import { linearCondition } from './conditions.js';
import { checkedInteger, declaredDomain, type Domain, parseSpan } from './domain.js';
import { codeOf, strayCode, UNKNOWN_LABEL } from './labels.js';
import type { Value } from './model.js';
import { parseTerm, refuseDecimal, truthNamed } from './parse-term.js';
import type { Constraint, Linear, Objective, Problem, Table } from './problem.js';
import { COMPARISONS, modelSchema, type ShapedConstraint, type ShapedModel } from './schema.js';
import { checkShape, type Locate, type Path } from './shape.js';
import { Slips } from './slips.js';
import { readTasks } from './tasks.js';
import { constant, type Term } from './term.js';
import { checkCondition, checkNumber } from './typing.js';

export function validate(model: unknown, locate: Locate, warn?: (message: string) => void): Problem {
  checkShape(modelSchema, model, locate);
  // The original, since a copy of an object loses a key named __proto__.
  const shaped = model as ShapedModel;
  const reader = new ModelReader(shaped.variables, locate);
  const constraints = (shaped.constraints ?? []).map((spec, index): Constraint => {
    const constraint = reader.constraint(spec, ['constraints', index]);
    constraint.place = `constraints[${index}]`;
    if (spec.name !== undefined) constraint.name = spec.name;
    return constraint;
  });
  const [objective, ...tieBreaks] = reader.objectives(shaped);
  const { names, domains, labels } = reader;
  const problem: Problem = {
    names,
    domains,
    labels,
    constraints,
    objective,
    ...(tieBreaks.length > 0 && { tieBreaks }),
  };
  if (warn) {
    const slips = new Slips(problem, reader.indexes, [...labels, ...reader.strays.keys()], warn);
    for (const search of reader.slipSearches) search(slips);
    slips.finish(() => locate(['constraints']));
  }
  return problem;
}

/** Such a string is a range, or a mistyped one; never a value. */
const looksLikeRange = (text: string): boolean => /^\s*[+-]?[\d.]*\d\s*\.\.|^\s*\.\.\s*[+-]?\d/.test(text);

class ModelReader {
  readonly names: string[];
  readonly domains: Domain[];
  readonly labels: string[];
  /** The codes of the strings that no variable takes. */
  readonly strays: Map<string, number> = new Map();
  readonly indexes: Map<string, number>;
  /** They wait until every string has its code. */
  readonly slipSearches: ((slips: Slips) => void)[] = [];
  readonly #labelCodes: Map<unknown, number>;
  readonly #amounts: AmountReader = new AmountReader(this);

  constructor(
    variables: Record<string, unknown>,
    private readonly locate: Locate,
  ) {
    this.names = Object.keys(variables);
    this.indexes = new Map(this.names.map((name, index) => [name, index]));
    this.in(['variables'], () => within(this.names.length, LIMITS.variables, 'variables'));
    const strings = new Set<string>();
    for (const spec of Object.values(variables))
      for (const item of Array.isArray(spec) ? spec : [spec]) if (typeof item === 'string') strings.add(item);
    this.labels = [...strings].filter((text) => !looksLikeRange(text)).sort();
    this.#labelCodes = new Map(this.labels.map((label) => [label, codeOf(this.labels, label)]));
    const shared = new Map<unknown, Domain>();
    this.domains = this.names.map((name) => {
      return this.in(['variables', name], () => {
        const spec = variables[name];
        const domain = shared.get(spec) ?? this.#domain(spec);
        shared.set(spec, domain);
        return domain;
      });
    });
  }

  constraint(spec: ShapedConstraint, path: Path): Constraint {
    if (spec.type === 'expression')
      return { type: 'expression', term: this.expression(spec.expr, [...path, 'expr'], checkCondition) };
    if (spec.type === 'noOverlap' || spec.type === 'cumulative') return readTasks(this, spec, path);
    const vars = this.variables(spec.vars, [...path, 'vars']);
    switch (spec.type) {
      case 'allDifferent':
      case 'notAllEqual':
        this.watchList(vars, [], path, 'vars');
        return { type: spec.type, vars };
      case 'binPacking':
        this.watchList(vars, [], path, 'vars');
        return this.#amounts.binPacking(spec, vars, path);
      case 'cardinality':
        this.watchList(vars, [], path, 'vars');
        return this.#amounts.cardinality(spec, vars, path);
      case 'table': {
        if (!spec.supports === !spec.conflicts) this.fail(path, 'a table needs either "supports" or "conflicts"');
        const key = spec.supports ? 'supports' : 'conflicts';
        const tuples = spec[key]!.map((tuple: Value[], row) => {
          if (tuple.length === vars.length) return this.codes(tuple, [...path, key, row]);
          return this.fail([...path, key, row], `the tuple has ${tuple.length} values for ${vars.length} variables`);
        });
        const table: Table = { type: 'table', vars, tuples, allowed: key === 'supports' };
        this.slipSearches.push((slips) =>
          slips.inTable(table, (row, column) => this.locate([...path, key, row, column])),
        );
        return table;
      }
      case 'linear': {
        const { coeffs, op, rhs } = spec;
        if (coeffs && coeffs.length !== vars.length)
          this.fail([...path, 'coeffs'], `${coeffs.length} coefficients for ${vars.length} variables`);
        const weights = coeffs && this.codes(coeffs, [...path, 'coeffs']);
        const linear: Linear = {
          type: 'linear',
          vars,
          weights,
          op: COMPARISONS[op],
          right: this.number(rhs, [...path, 'rhs']),
        };
        this.in(path, () => checkCondition(linearCondition(linear), this));
        return linear;
      }
      default: {
        const except = this.codes(spec.except ?? [], [...path, 'except']);
        this.watchList(vars, except, path, 'vars');
        if (spec.weights)
          return this.#amounts.weighted({ type: spec.type, vars, except }, spec.weights, spec.count, path);
        if (typeof spec.count === 'number' && !Number.isInteger(spec.count))
          this.fail([...path, 'count'], `expected the name of a variable or an integer, found ${spec.count}`);
        return { type: spec.type, vars, count: this.number(spec.count, [...path, 'count']), except };
      }
    }
  }

  objectives({ minimize, maximize }: ShapedModel): Objective[] {
    if (minimize !== undefined && maximize !== undefined)
      this.fail(['maximize'], 'give "minimize" or "maximize", not both');
    const sense = minimize === undefined ? 'maximize' : 'minimize';
    const spec = minimize ?? maximize;
    if (spec === undefined) return [];
    if (!Array.isArray(spec)) return [{ sense, ...this.#amounts.objective(spec, [sense]) }];
    if (spec.length === 0) this.fail([sense], 'the list of objectives is empty');
    return spec.map((each, i) => ({ sense, ...this.#amounts.objective(each, [sense, i]) }));
  }

  expression(text: string, path: Path, check: typeof checkNumber): Term {
    const term = this.in(path, () => parseTerm(text, (word, quoted) => [this.#word(word, quoted)]));
    this.in(path, () => check(term, this));
    this.slipSearches.push((slips) => slips.inExpression(term, () => this.locate(path)));
    return term;
  }

  watchList(vars: readonly number[], except: readonly number[], path: Path, key: string): void {
    this.slipSearches.push((slips) => {
      slips.amongVariables(vars, () => this.locate([...path, key]));
      if (except.length > 0) slips.inExcept(except, vars, () => this.locate([...path, 'except']));
    });
  }

  doubt(path: Path, message: string): void {
    this.slipSearches.push((slips) =>
      slips.report(
        () => this.locate(path),
        () => message,
      ),
    );
  }

  /** `keys` stand for no value of `vars`. */
  watchKeys(keys: readonly string[], vars: readonly number[], effect: string, path: Path): void {
    const codes = keys.map((key) => (/^(0|-?[1-9]\d{0,14})$/.test(key) ? Number(key) : this.#code(key)));
    this.slipSearches.push((slips) => slips.inKeys(codes, vars, effect, () => this.locate([...path, keys[0]])));
  }

  #domain(spec: unknown): Domain {
    const items: unknown[] = Array.isArray(spec) ? Array.from(spec) : [spec];
    // Digits in quotes are a value only in a list of strings; elsewhere the quotes are more likely a slip.
    const onlyStrings = Array.isArray(spec) && items.every((item) => this.#labelCodes.has(item));
    return declaredDomain(
      items.map((item) => {
        if (typeof item === 'number') return [checkedInteger(item), checkedInteger(item)];
        const code = this.#labelCodes.get(item);
        if (code !== undefined && (onlyStrings || !/^[\s\d+,.:-]*$/.test(item as string))) return [code, code];
        const span = typeof item === 'string' ? parseSpan(item) : undefined;
        if (span) return span;
        throw new NValueError('input', `expected an integer, a range such as "1..5" or a name, found ${quote(item)}`);
      }),
    );
  }

  /** A string that no variable has is harmless, unless the model has no strings at all: then it is a slip. */
  codes(values: readonly Value[], path: Path): number[] {
    return this.in(path, () =>
      values.map((value) => {
        if (typeof value === 'number') return checkedInteger(value);
        if (this.labels.length > 0 && (value !== '*' || this.labels.includes(value))) return this.#code(value);
        throw new NValueError('input', `expected a value, found ${quote(value)}, and no variable has such a string`);
      }),
    );
  }

  #code(text: string): number {
    const code = codeOf(this.labels, text);
    if (code !== UNKNOWN_LABEL) return code;
    if (!this.strays.has(text)) this.strays.set(text, strayCode(this.labels, this.strays.size));
    return this.strays.get(text)!;
  }

  #word(word: string, quoted: boolean): Term {
    if (quoted) return constant(this.#code(word));
    const code = codeOf(this.labels, word);
    const term = this.indexes.get(word) ?? (code === UNKNOWN_LABEL ? truthNamed(word) : constant(code));
    if (term !== undefined) return term;
    refuseDecimal(word, 'count in a smaller unit, or give the amounts as "costs" or "weights"');
    throw new NValueError('input', `unknown variable ${quote(word)}`);
  }

  variable(name: string, path: Path): number {
    return this.indexes.get(name) ?? this.fail(path, `unknown variable ${quote(name)}`);
  }

  variables(names: readonly string[], path: Path): number[] {
    return names.map((name, i) => this.indexes.get(name) ?? this.variable(name, [...path, i]));
  }

  number(spec: string | number, path: Path): Term {
    const term: Term = typeof spec === 'string' ? this.variable(spec, path) : constant(this.codes([spec], path)[0]);
    this.in(path, () => checkNumber(term, this));
    return term;
  }

  in<T>(path: Path, work: () => T): T {
    return at(() => this.locate(path), work);
  }

  fail(path: Path, cause: string): never {
    throw new NValueError('input', `${this.locate(path)}: ${cause}`);
  }
}
