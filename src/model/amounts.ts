/** Reads the fields that give values an amount: weights, costs, capacities and counts. */
import { quote } from '../base/errors.js';
import { weightedCondition } from './conditions.js';
import { scaleOf, toUnits } from './decimal.js';
import { among, type Domain, firstMembers, inDomain, membersOf, parseSpan } from './domain.js';
import { codeOf, isLabel, valueOf } from './labels.js';
import type { Value } from './model.js';
import { type Constraint, equalBins, type NValue, type Objective, type Problem } from './problem.js';
import type { ShapedConstraint, ShapedObjective } from './schema.js';
import type { Path } from './shape.js';
import { call, type Call, constant, type Term, weightedSum } from './term.js';
import { checkCondition, checkNumber } from './typing.js';

type Spec<Type> = Extract<ShapedConstraint, { type: Type }>;
type ByValue = Readonly<Record<string, number>>;

/** The user's numbers by value, and the least scale that suits them all. */
interface Amounts {
  table: Map<number, number>;
  scale: number;
  path: Path;
}

/** What amounts and tasks need of the reader of the whole model, in validate.ts. */
export interface Reader extends Pick<Problem, 'names' | 'domains'> {
  readonly labels: readonly string[];
  readonly indexes: ReadonlyMap<string, number>;
  variable(name: string, path: Path): number;
  variables(names: readonly string[], path: Path): number[];
  codes(values: readonly Value[], path: Path): number[];
  number(spec: string | number, path: Path): Term;
  expression(text: string, path: Path, check: typeof checkNumber): Term;
  watchList(vars: readonly number[], except: readonly number[], path: Path, key: string): void;
  watchKeys(keys: readonly string[], vars: readonly number[], effect: string, path: Path): void;
  /** A warning. */
  doubt(path: Path, message: string): void;
  in<T>(path: Path, work: () => T): T;
  fail(path: Path, cause: string): never;
}

const RELATIONS = { nvalue: 'eq', atMostNValue: 'le', atLeastNValue: 'ge' } as const;

const times = (scale: number, term: Term): Term => (scale === 1 ? term : call('mul', [constant(scale), term]));

export class AmountReader {
  constructor(private readonly reader: Reader) {}

  weighted(
    { type, vars, except }: Omit<NValue, 'count'>,
    weights: ByValue,
    count: string | number,
    path: Path,
  ): Constraint {
    const { reader } = this;
    const amounts = this.#amounts(weights, 'weight', vars as number[], except, [...path, 'weights']);
    const place = [...path, 'count'];
    const scale = Math.max(amounts.scale, typeof count === 'number' ? reader.in(place, () => scaleOf(count)) : 1);
    const constraint: Constraint = {
      type: 'weightedNValue',
      kind: type,
      vars,
      except,
      op: RELATIONS[type],
      count:
        typeof count === 'number'
          ? constant(reader.in(place, () => toUnits(count, scale)))
          : reader.number(count, place),
      weights: this.#inUnits(amounts, scale),
      scale,
    };
    reader.in(path, () => checkCondition(weightedCondition(constraint), reader));
    return constraint;
  }

  binPacking({ sizes: given, capacity }: Spec<'binPacking'>, vars: readonly number[], path: Path): Constraint {
    const { reader } = this;
    if (given && given.length !== vars.length)
      reader.fail([...path, 'sizes'], `${given.length} sizes for ${vars.length} variables`);
    const place = [...path, 'capacity'];
    const amounts = typeof capacity === 'number' ? undefined : this.#amounts(capacity, 'capacity', vars, [], place);
    const scale = (given ?? []).reduce(
      (finest, size, i) =>
        Math.max(
          finest,
          reader.in([...path, 'sizes', i], () => scaleOf(size)),
        ),
      amounts?.scale ?? reader.in(place, () => scaleOf(capacity as number)),
    );
    const sizes = reader.in([...path, 'sizes'], () => {
      const units = vars.map((_, i) => toUnits(given?.[i] ?? 1, scale));
      checkNumber(weightedSum(units.map(constant)), reader);
      return units;
    });
    if (amounts) return { type: 'binPacking', vars, sizes, capacities: this.#inUnits(amounts, scale), scale };
    const room = reader.in(place, () => toUnits(capacity as number, scale));
    return equalBins(vars, sizes, room, scale, reader.domains);
  }

  cardinality({ counts }: Spec<'cardinality'>, vars: readonly number[], path: Path): Constraint {
    const { reader } = this;
    const keys = this.#keys(counts, vars, 'no variable counts for it', [...path, 'counts']);
    const byKey = new Map(Object.keys(counts).map((key) => [key, { values: [] as number[], takers: [] as number[] }]));
    for (const x of vars) {
      for (const value of membersOf(among(reader.domains[x], keys))) {
        const { values, takers } = byKey.get(keys.get(value)!)!;
        values.push(value);
        takers.push(x);
      }
    }
    const sides = Object.entries(counts).flatMap(([key, count]) => {
      const place = [...path, 'counts', key];
      const span = typeof count === 'string' && !reader.indexes.has(count) && reader.in(place, () => parseSpan(count));
      const limits = span ? span.map(constant) : [reader.number(count, place)];
      return limits.map((limit, i) => ({
        ...byKey.get(key)!,
        op: span ? (['ge', 'le'] as const)[i] : ('eq' as const),
        limit,
      }));
    });
    return {
      type: 'cardinality',
      values: sides.map(({ values }) => values),
      takers: sides.map(({ takers }) => takers),
      ops: sides.map(({ op }) => op),
      counts: sides.map(({ limit }) => limit),
    };
  }

  /** One integer term: the sum of the parts, times the least scale that suits them all. */
  objective(spec: ShapedObjective, path: Path): Omit<Objective, 'sense'> {
    const { reader } = this;
    if (typeof spec === 'string') return { term: reader.number(spec, path) };
    const orphan = spec.nvalue ? undefined : (['weights', 'except'] as const).find((key) => spec[key]);
    if (orphan) reader.fail([...path, orphan], `"${orphan}" needs "nvalue": the variables whose values are counted`);
    if (!spec.nvalue && !spec.costs && spec.expr === undefined)
      reader.fail(path, 'an objective needs "nvalue", "costs" or "expr"');
    const except = reader.codes(spec.except ?? [], [...path, 'except']);
    const vars = spec.nvalue && reader.variables(spec.nvalue, [...path, 'nvalue']);
    if (vars) reader.watchList(vars, except, path, 'nvalue');
    const weights = spec.weights && this.#amounts(spec.weights, 'weight', vars!, except, [...path, 'weights']);
    const costs = Object.entries(spec.costs ?? {}).map(([name, prices]) => {
      const place = [...path, 'costs', name];
      const x = reader.variable(name, place);
      return { x, prices: this.#amounts(prices, 'cost', [x], [], place) };
    });
    const scale = costs.reduce((finest, { prices }) => Math.max(finest, prices.scale), weights?.scale ?? 1);

    const parts: Term[] = [];
    if (vars) {
      const used: Call = { op: 'nvalues', args: vars, except };
      parts.push(weights ? { ...used, table: this.#inUnits(weights, scale) } : times(scale, used));
    }
    for (const { x, prices } of costs) parts.push({ op: 'lookup', args: [x], table: this.#inUnits(prices, scale) });
    if (spec.expr !== undefined) parts.push(times(scale, reader.expression(spec.expr, [...path, 'expr'], checkNumber)));
    const term = parts.length === 1 ? parts[0] : weightedSum(parts);
    reader.in(path, () => checkNumber(term, reader));
    return scale === 1 ? { term } : { term, scale };
  }

  /** Every value of `vars` must have an amount, unless it is excepted. */
  #amounts(given: ByValue, noun: string, vars: readonly number[], except: readonly number[], path: Path): Amounts {
    const { reader } = this;
    const keys = this.#keys(given, vars, `its ${noun} is never used`, path);
    // A domain with more values than these has one without an amount among its first.
    const enough = keys.size + except.length + 1;
    const values = new Set(this.#domainsOf(vars).flatMap((domain) => firstMembers(domain, enough)));
    for (const value of except) values.delete(value);
    const amounts: Amounts = { table: new Map(), scale: 1, path };
    for (const value of values) {
      const key = keys.get(value);
      if (key === undefined) {
        const owner = reader.names[vars.find((x) => inDomain(reader.domains[x], value))!];
        const matched = new Set(keys.values());
        const other = Object.keys(given).find((name) => !matched.has(name));
        const stray = other === undefined ? '' : `; ${quote(other)} has one, but is not a value`;
        reader.fail(
          path,
          `${quote(valueOf(reader.labels, value))}, a value of ${quote(owner)}, has no ${noun}${stray}`,
        );
      }
      const amount = given[key!];
      const scale = Number.isInteger(amount) ? 1 : reader.in([...path, key!], () => scaleOf(amount));
      if (amount < 0 && noun !== 'cost') reader.fail([...path, key!], `a ${noun} is never negative, found ${amount}`);
      amounts.scale = Math.max(amounts.scale, scale);
      amounts.table.set(value, amount);
    }
    return amounts;
  }

  /** The key of each value of `vars` that has one. An integer's key is its digits. */
  #keys(given: object, vars: readonly number[], effect: string, path: Path): Map<number, string> {
    const named = new Map<number, string>();
    for (const key of Object.keys(given)) {
      if (String(Number(key)) === key && !isLabel(Number(key))) named.set(Number(key), key);
      named.set(codeOf(this.reader.labels, key), key);
    }
    const keys = new Map<number, string>();
    for (const domain of this.#domainsOf(vars))
      for (const value of membersOf(among(domain, named))) keys.set(value, named.get(value)!);
    const matched = new Set(keys.values());
    const strays = Object.keys(given).filter((key) => !matched.has(key));
    if (strays.length > 0) this.reader.watchKeys(strays, vars, effect, path);
    return keys;
  }

  #domainsOf(vars: readonly number[]): Domain[] {
    return [...new Set(vars.map((x) => this.reader.domains[x]))];
  }

  #inUnits({ table, path }: Amounts, scale: number): Map<number, number> {
    this.reader.in(path, () => table.forEach((amount, value) => table.set(value, toUnits(amount, scale))));
    return table;
  }
}
