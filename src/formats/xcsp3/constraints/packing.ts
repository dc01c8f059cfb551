/** Constraints on items with sizes. Fixed capacities become the model's own `binPacking`, which `auto` knows how to search. */
import { type BinPacking, type Constraint, equalBins, holding } from '../../../model/problem.js';
import { call, isConstant, type Term, weightedSum } from '../../../model/term.js';
import { comparedWith, type Condition, isCeiling } from '../condition.js';
import type { TextReader } from '../text.js';
import { child, childrenNamed, type Element, needChild, oneOf, refuse } from '../xml.js';
import { anyOf, boundsOf, type Family, is, isIndex, listIn, mayBe, startOf, valuesAmong } from './parts.js';

/** Negative where the condition is no fixed capacity. */
function capacityOf(condition: Condition): number {
  const { op, operand } = condition.comparison ?? {};
  if (!isCeiling(condition) || !isConstant(operand!)) return -1;
  return op === 'lt' ? operand.value - 1 : operand.value;
}

/** Undefined where the model's own constraint cannot say it. */
function packed(items: Term[], sizes: Term[], bins: ReadonlyMap<number, Condition>): BinPacking | undefined {
  const capacities = new Map(Array.from(bins, ([bin, condition]) => [bin, capacityOf(condition)]));
  if (!items.every((item) => typeof item === 'number') || !sizes.every(isConstant)) return undefined;
  const amounts = sizes.map(({ value }) => value);
  if (items.length === 0 || [...amounts, ...capacities.values()].some((amount) => amount < 0)) return undefined;
  return { type: 'binPacking', vars: items, sizes: amounts, capacities, scale: 1 };
}

function conditionsIn(rule: Element, text: TextReader): Condition[] {
  if (rule.name === 'conditions') return text.conditions(rule);
  const cells = text.cells(rule);
  return cells.map((cell) =>
    comparedWith(rule.name === 'limits' ? 'le' : 'eq', cell ?? refuse(rule, 'the array has holes')),
  );
}

/** One `<condition>` is for the bins that are used. The other forms number the bins, and are for the empty ones too. */
function binPacking(element: Element, text: TextReader): Constraint[] {
  const items = listIn(element, text);
  const sizes = text.matching(needChild(element, 'sizes'), items.length);
  boundsOf(element, weightedSum(sizes), text);
  const rule = oneOf(element, 'condition', 'limits', 'loads', 'conditions');
  const common = rule.name === 'condition' ? text.condition(rule) : undefined;
  const alike = common && packed(items, sizes, new Map([[0, common]]));
  if (alike) return [equalBins(alike.vars, alike.sizes, capacityOf(common), 1, text.variables.domains)];
  const start = startOf(rule);
  const bins = new Map(
    common
      ? valuesAmong(element, items, text).map((bin) => [bin, common])
      : conditionsIn(rule, text).map((condition, i) => [start + i, condition]),
  );
  text.reserve(element, bins.size);
  const mayMiss = (item: Term): boolean => {
    const [low, high] = boundsOf(element, item, text);
    return low < start || high >= start + bins.size;
  };
  const inRange = common ? [] : items.filter(mayMiss).map((item) => holding(isIndex(item, start, bins.size)));
  const own = packed(items, sizes, bins);
  if (own) return [...inRange, own];

  text.reserve(element, 2 * bins.size * items.length);
  const emptyIsExcused = common && !(isCeiling(common) && sizes.every((size) => boundsOf(element, size, text)[0] >= 0));
  const loads = Array.from(bins, ([bin, { on }]) => {
    const takers = [...items.keys()].filter((i) => mayBe(items[i], bin, text));
    const inside = takers.map((i) => is(items[i], bin));
    const weights = takers.map((i) => sizes[i]);
    const met = on(weightedSum(inside, weights));
    return holding(emptyIsExcused ? call('imp', [anyOf(inside), met]) : met);
  });
  return [...inRange, ...loads];
}

/** The weights' condition comes first. Older files give a `<limit>` for it. */
function knapsack(element: Element, text: TextReader): Constraint[] {
  const items = listIn(element, text);
  const conditions = childrenNamed(element, 'condition').map((condition) => text.condition(condition));
  const limit = child(element, 'limit');
  if (limit)
    conditions.unshift(limit.text.trim().startsWith('(') ? text.condition(limit) : comparedWith('le', text.one(limit)));
  if (conditions.length !== 2) refuse(element, 'expected a <condition> on the weights and one on the profits');
  return ['weights', 'profits'].map((name, i) =>
    holding(conditions[i].on(weightedSum(items, text.matching(needChild(element, name), items.length)))),
  );
}

export const PACKING: Family = { binPacking, knapsack };
