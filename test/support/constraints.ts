// Small random problems, by the kind of constraint or operator that they exercise. Brute force can list their solutions.
import { domainFrom } from '../../src/model/domain.js';
import { holding } from '../../src/model/problem.js';
import { call, constant, OPERATORS } from '../../src/model/term.js';
import { interval } from './brute.js';

const ARITY = { ...OPERATORS, element: [2, 4], lex: [4, 4], nvalues: [1, 3], lookup: [1, 1] };
const LOGIC = ['not', 'and', 'or', 'xor', 'iff', 'imp'];
const CONDITIONS = [...LOGIC, 'lt', 'le', 'ge', 'gt', 'eq', 'ne', 'in', 'lex'];

function maker(random) {
  const pick = (items) => items[random.below(items.length)];
  const domains = [];
  const variable = (low, high, holes = random.below(2)) => {
    const sure = low + random.below(high - low + 1);
    return domains.push(domainFrom(interval(low, high).filter((v) => v === sure || !holes || random.below(3)))) - 1;
  };
  const variables = (count, low, high) => interval(1, count).map(() => variable(low, high));
  /** Mostly a constant. */
  const amount = (low, high) =>
    random.below(7) ? constant(Math.max(low + random.below(high - low + 1), 1)) : variable(low, high);
  const problem = (...constraints) => ({ names: domains.map((_, i) => `x${i}`), domains, constraints });
  return { pick, variable, variables, amount, problem };
}

/** A condition on three integers and a Boolean, with `op` in it. */
function withOperator(random, op) {
  const { pick, variable, variables, problem } = maker(random);
  variables(3, -3, 3);
  const flag = variable(0, 1, false);
  const leaf = () => (random.below(4) ? random.below(3) : constant(random.below(7) - 3));
  const build = (name, depth) => {
    const [least, most] = ARITY[name];
    const arg = (_, i) => {
      if (LOGIC.includes(name) || (name === 'if' && i === 0))
        return depth > 0 ? build(pick(CONDITIONS), depth - 1) : flag;
      return depth > 0 && name !== 'pow' && random.below(2) ? build(pick(Object.keys(ARITY)), depth - 1) : leaf();
    };
    const term = call(name, Array.from({ length: least + random.below(Math.min(most, least + 2) - least + 1) }, arg));
    const hasTable = name === 'lookup' || (name === 'nvalues' && random.below(2));
    return hasTable ? { ...term, table: new Map(interval(-2, 2).map((value) => [value, random.below(4)])) } : term;
  };
  const inner = build(op, 1 + random.below(2));
  const condition = CONDITIONS.includes(op) ? inner : call(pick(['eq', 'eq', 'le', 'gt', 'ne']), [inner, leaf()]);
  const term = pick([condition, condition, call('not', [condition]), call('eq', [flag, condition])]);
  return { inner, problem: problem(holding(term)) };
}

const KINDS = {
  linear({ pick, variable, variables, problem }, random) {
    const [vars, truth] = [variables(3, -2, 4), variable(0, 1, false)];
    const row = () => ({
      type: 'linear',
      vars,
      weights: vars.map(() => random.below(9) - 4),
      op: pick(['le', 'gt', 'eq', 'ne']),
      right: constant(random.below(9) - 4),
      ...pick([{}, { truth }, { truth, half: true }]),
    });
    return problem(row(), row());
  },
  nvalue({ pick, variable, variables, problem }) {
    const type = pick(['nvalue', 'atMostNValue', 'atLeastNValue']);
    return problem({ type, vars: variables(4, 0, 3), count: variable(1, 4), except: pick([[], [], [0], [2]]) });
  },
  allDifferent: ({ pick, variables, problem }) =>
    problem({ type: 'allDifferent', vars: variables(4, 0, 3), except: pick([[], [], [1]]) }),
  'a long allDifferent': ({ variable, problem }) =>
    problem({ type: 'allDifferent', vars: interval(1, 8).map(() => variable(0, 1, false)), except: [0] }),
  'an index into a matrix'({ pick, variables, problem }, random) {
    const [row, column, item, result] = variables(4, 0, 2);
    const index = call('add', [call('mul', [constant(pick([3, 3, 2, -3])), row]), column]);
    const items = interval(0, 7).map(() => pick([item, constant(random.below(3))]));
    return problem(holding(call('eq', [result, call('element', [index, ...items])])));
  },
  notAllEqual: ({ variables, problem }) => problem({ type: 'notAllEqual', vars: variables(3, 0, 2) }),
  table({ pick, variables, problem }, random) {
    const vars = variables(pick([1, 2, 3]), 0, 3);
    const tuples = interval(1, 5).map(() => vars.map(() => (random.below(6) ? random.below(4) : '*')));
    return problem({ type: 'table', vars, tuples, allowed: pick([true, false]) });
  },
  automaton({ variables, problem }, random) {
    const moves = interval(0, 2).map(() => interval(0, 2).map((value) => ({ to: random.below(3), values: [value] })));
    return problem({ type: 'automaton', vars: variables(4, 0, 3), moves, finals: [1] });
  },
  binPacking({ pick, variables, problem }, random) {
    const vars = variables(5, 1, 3);
    const capacities = new Map(interval(1, pick([2, 3])).map((bin) => [bin, 3 + random.below(5)]));
    return problem({ type: 'binPacking', vars, sizes: vars.map(() => random.below(5)), capacities, scale: 1 });
  },
  circuit: ({ variables, problem }) => problem({ type: 'circuit', vars: variables(5, 0, 4) }),
  noOverlap({ variables, amount, problem }) {
    const starts = variables(4, 0, 4);
    return problem({ type: 'noOverlap', starts, durations: starts.map(() => amount(0, 2)) });
  },
  'noOverlap on machines'({ variables, amount, problem }) {
    const starts = variables(3, 0, 3);
    return problem({ type: 'noOverlap', starts, durations: starts.map(() => amount(0, 3)), on: variables(3, 1, 2) });
  },
  cumulative({ variables, amount, problem }) {
    const starts = variables(4, 0, 3);
    const [durations, demands] = [starts.map(() => amount(0, 3)), starts.map(() => amount(0, 2))];
    return problem({ type: 'cumulative', starts, durations, demands, capacity: amount(2, 4) });
  },
};

export const FAMILIES = Object.fromEntries([
  ...Object.entries(KINDS).map(([name, make]) => [name, (random) => make(maker(random), random)]),
  ...Object.keys(ARITY).map((op) => [`the operator ${op}`, (random) => withOperator(random, op).problem]),
]);
