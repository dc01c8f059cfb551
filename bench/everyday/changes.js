// Small changes to a JSON model that minimises an NValue. Each gives the changed `model`, or nothing if it does not apply.
// With `scale`, the new optimum is the old one times that; without, it is no lower than the old.
import { dice, record } from './families.js';
import { DAY, endsOf, inSeconds, LAG } from './times.js';

function membersOf(domain) {
  if (Array.isArray(domain)) return domain;
  const [first, last] = endsOf(domain);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

const valuesOf = ({ variables }) => [...new Set(Object.values(variables).flatMap(membersOf))];
const mapValues = (object, change) => record(Object.keys(object), (key) => change(object[key]));
const literal = (value) => (typeof value === 'string' ? `'${value}'` : value);
const expression = (expr) => ({ type: 'expression', expr });
const adding = (model, constraint) => ({ model: { ...model, constraints: [...model.constraints, constraint] } });
const weighing = (model, weights) => ({ ...model, minimize: { ...model.minimize, weights } });

/** Two variables that could be equal, and a value that they share. Neither has a lag, which could leave no solution. */
function pick(model, seed) {
  const { sample } = dice('change', seed);
  const lagged = new Set(model.constraints.flatMap(({ expr }) => LAG.exec(expr)?.slice(1, 3) ?? []));
  const domains = mapValues(model.variables, membersOf);
  const free = Object.keys(domains).filter((name) => !lagged.has(name) && domains[name].length > 1);
  const groups = model.constraints.filter(({ type }) => type === 'allDifferent').map(({ vars }) => vars);
  for (;;) {
    const [a, b] = sample(free, 2);
    const shared = domains[a].filter((value) => domains[b].includes(value));
    if (shared.length === 0 || groups.some((vars) => vars.includes(a) && vars.includes(b))) continue;
    const value = sample(shared, 1)[0];
    return domains[b].some((other) => other > value) ? { a, b, value } : { a: b, b: a, value };
  }
}

function inOtherUnits(model, seed, isTimed) {
  if (isTimed) return { model: inSeconds(model, DAY, seed), scale: 1 };
  const { weights, costs } = model.minimize;
  if (costs) {
    const inCents = (amounts) => mapValues(amounts, (amount) => Math.round(100 * amount));
    const minimize = { ...model.minimize, weights: inCents(weights), costs: mapValues(costs, inCents) };
    return { model: { ...model, minimize }, scale: 100 };
  }
  if (model.constraints.some(({ type }) => type === 'binPacking')) {
    const finer = (packing) => ({
      ...packing,
      sizes: packing.vars.map((_, i) => 1024 * (packing.sizes?.[i] ?? 1)),
      capacity: 1024 * packing.capacity,
    });
    const constraints = model.constraints.map((one) => (one.type === 'binPacking' ? finer(one) : one));
    return { model: { ...model, constraints }, scale: 1 };
  }
  return {
    model: weighing(
      model,
      record(valuesOf(model), () => 250),
    ),
    scale: 250,
  };
}

/** A cover as an integer program: a 0/1 variable for each value, and a row for each domain. */
function asRows(model) {
  const flagsOf = (values) => values.map((value) => `use_${value}`);
  const flags = flagsOf(valuesOf(model));
  const rowOf = (domain) => ({ type: 'linear', vars: flagsOf(membersOf(domain)), op: '>=', rhs: 1 });
  return {
    variables: record(flags, () => '0..1'),
    constraints: Object.values(model.variables).map(rowOf),
    minimize: { expr: `add(${flags})` },
  };
}

const SPELLED_OUT = {
  allDifferent: ({ vars }) => vars.flatMap((a, i) => vars.slice(0, i).map((b) => expression(`ne(${a},${b})`))),
  expression({ expr }) {
    const [, later, earlier, lag] = LAG.exec(expr);
    return [{ type: 'linear', vars: [earlier, later], coeffs: [1, -1], op: '<=', rhs: -lag }];
  },
  binPacking: ({ vars, sizes, capacity }, model) =>
    valuesOf(model).map((value) => {
      const loads = vars.flatMap((name, i) =>
        membersOf(model.variables[name]).includes(value)
          ? [`mul(${sizes?.[i] ?? 1},eq(${name},${literal(value)}))`]
          : [],
      );
      return expression(`le(add(0,${loads}),${capacity})`);
    }),
};

/** Each takes the model, a seed, and whether the model's values are days. */
export const CHANGES = {
  cost(model, seed) {
    const weights = model.minimize.weights ?? record(valuesOf(model), () => 1);
    const { value } = pick(model, seed);
    return { model: weighing(model, { ...weights, [value]: 2 * weights[value] }) };
  },
  differ(model, seed) {
    const { a, b } = pick(model, seed);
    return adding(model, { type: 'allDifferent', vars: [a, b] });
  },
  forced(model, seed) {
    const { a, value } = pick(model, seed);
    return adding(model, expression(`eq(${a},${literal(value)})`));
  },
  precedence(model, seed) {
    const { a, b, value } = pick(model, seed);
    return typeof value === 'string' ? undefined : adding(model, expression(`lt(${a},${b})`));
  },
  unit: inOtherUnits,
  counter(model) {
    if (model.minimize.weights) return undefined;
    const vars = model.minimize.nvalue;
    const { constraints } = adding(model, { type: 'nvalue', vars, count: 'N' }).model;
    return {
      model: { variables: { ...model.variables, N: `1..${vars.length}` }, constraints, minimize: 'N' },
      scale: 1,
    };
  },
  rewritten(model) {
    if (model.minimize.weights) return undefined;
    if (model.constraints.length === 0) return { model: asRows(model), scale: 1 };
    const constraints = model.constraints.flatMap((one) => SPELLED_OUT[one.type](one, model));
    return { model: { ...model, constraints }, scale: 1 };
  },
};
