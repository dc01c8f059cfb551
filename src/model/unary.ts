/** The values of a variable that meet a condition on it alone, found from the ends of spans and not value by value. */
import { sortedSet } from '../../encodings/sorted.js';
import { clipped, type Domain, domainFrom, domainOf, intersection, intervalOf, spansOf, without } from './domain.js';
import { comparisonOf } from './linear-form.js';
import { isCall, isConstant, type Term } from './term.js';

/** Undefined unless the condition is logic over linear comparisons and fixed sets. */
export function meeting(condition: Term, x: number, domain: Domain): Domain | undefined {
  const all = (holds: boolean): Domain => (holds ? domain : domainFrom([]));
  if (!isCall(condition)) return isConstant(condition) ? all(condition.value === 1) : clipped(domain, 1, 1);
  const { op, args } = condition;
  if (op === 'in') {
    const members = args.slice(1);
    if (args[0] !== x || !members.every(isConstant)) return undefined;
    return intersection(domain, domainFrom(sortedSet(members.map(({ value }) => value))));
  }
  if (op === 'and' || op === 'or' || op === 'not' || op === 'imp') {
    const parts = args.map((arg) => meeting(arg, x, domain));
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (op === 'not' || op === 'imp') parts[0] = without(domain, parts[0]);
    return op === 'and' ? parts.reduce(intersection) : intersection(domain, domainOf(parts.flatMap(spansOf)));
  }
  const form = comparisonOf(condition);
  if (!form || form.weights.size > Number(form.weights.has(x))) return undefined;
  const [weight, { constant }] = [form.weights.get(x) ?? 0n, form];
  if (weight === 0n) return all(form.op === 'le' ? constant <= 0n : (constant === 0n) === (form.op === 'eq'));
  // Rounded towards 0, so it may be one past the bound.
  const root = -constant / weight;
  const [value, excess] = [Number(root), weight * root + constant];
  if (form.op === 'le') {
    const past = Number(excess > 0n);
    return weight > 0n ? clipped(domain, -Infinity, value - past) : clipped(domain, value + past, Infinity);
  }
  const equal = excess === 0n ? intervalOf(value, value) : domainFrom([]);
  return (form.op === 'eq' ? intersection : without)(domain, equal);
}
