/** From what a table says to a `Problem`: an item is a variable, and an option is a string value. */
import { NValueError, quote } from '../../base/errors.js';
import { LIMITS, within } from '../../base/limits.js';
import { domainFrom } from '../../model/domain.js';
import { codeOf } from '../../model/labels.js';
import { type Constraint, type Objective, type Problem, range } from '../../model/problem.js';
import { call, constant, type Term } from '../../model/term.js';
import type { Facts, Usage } from './facts.js';
import { valuesNeeded } from './first-fit.js';
import { commonScale } from './numbers.js';
import { rowError } from './rows.js';

type Choice = NonNullable<Facts['choice']>;
type Warn = (message: string) => void;

/** Sizes and capacities as whole numbers. */
interface Loads {
  name?: string;
  sizes: number[];
  capacityOf: (option: number) => number;
  scale: number;
}

export function problemOf(facts: Facts, maxOptions: number | undefined, warn: Warn): Problem {
  const { items, choice, groups } = facts;
  const vars = range(0, items.texts.length - 1);
  const loads = facts.resources.map((usage) => loadsOf(items, usage));
  const { codes, ...problem } = choice ? withOptions(items, choice, warn) : withNumbers(facts, loads, maxOptions);
  const constraints = groups.map(({ items, key, row }): Constraint => ({
    type: 'allDifferent',
    vars: items,
    place: `row ${row}`,
    name: key,
  }));
  for (const { name, sizes, capacityOf, scale } of loads) {
    const capacities = new Map(codes.map((code, option) => [code, capacityOf(option)]));
    const named = loads.length > 1 && { name };
    constraints.push({ type: 'binPacking', vars, sizes, capacities, scale, place: '--capacity', ...named });
  }
  if (choice && maxOptions !== undefined && maxOptions < codes.length) {
    constraints.push({ type: 'atMostNValue', vars, count: constant(maxOptions), except: [], place: '--max-options' });
  }
  return { ...problem, names: items.texts, constraints };
}

/** `codes` are the options' values. */
type Choices = Pick<Problem, 'domains' | 'labels' | 'objective'> & { codes: readonly number[] };

function withNumbers({ items, groups }: Facts, loads: readonly Loads[], most: number = Infinity): Choices {
  const needed = valuesNeeded(
    items.texts.length,
    loads.map(({ sizes, capacityOf }) => ({ sizes, capacity: capacityOf(0) })),
    groups,
  );
  const codes = range(1, Math.min(needed, most));
  const term = call('nvalues', range(0, items.texts.length - 1));
  return {
    codes,
    domains: new Array(items.texts.length).fill(domainFrom(codes)),
    objective: { sense: 'minimize', term },
  };
}

function withOptions(items: Facts['items'], choice: Choice, warn: Warn): Choices {
  const { options, offers } = choice;
  const { costs, rows } = offers;
  within(options.length, LIMITS.domainSize, 'options');
  const labels = options.toSorted();
  const codes = options.map((option) => codeOf(labels, option));
  const offersOf = items.texts.map((): number[] => []);
  offers.items.forEach((item, offer) => offersOf[item].push(offer));
  let hasWarned = false;
  const distinct = offersOf.map((listed, item) => {
    if (listed.length === 0) throw rowError(items.firstRows[item], `${quote(items.texts[item])} has no offer`);
    listed.sort((a, b) => codes[offers.options[a]] - codes[offers.options[b]] || (costs ? costs[a] - costs[b] : 0));
    // An item is bought once, so of an option's listings only the cheapest matters.
    return listed.filter((offer, i) => {
      const before = listed[i - 1];
      if (i === 0 || offers.options[offer] !== offers.options[before]) return true;
      if (hasWarned || !costs || costs[offer] === costs[before]) return false;
      const what = `${quote(items.texts[item])} from ${quote(options[offers.options[offer]])}`;
      const both = `${what} costs ${costs[offer]} here, but ${costs[before]} in row ${rows[before]}`;
      if (!choice.hasListings) throw rowError(rows[offer], both);
      warn(`row ${rows[offer]}: ${both}; wherever an option lists an item twice, the cheapest counts`);
      hasWarned = true;
      return false;
    });
  });
  const domains = distinct.map((listed) => domainFrom(listed.map((offer) => codes[offers.options[offer]])));
  return { codes, labels, domains, objective: objectiveOf(choice, codes, distinct) };
}

function objectiveOf({ offers, weights }: Choice, codes: readonly number[], offersOf: readonly number[][]): Objective {
  const { costs, options } = offers;
  const used = call('nvalues', range(0, offersOf.length - 1));
  if (!costs && !weights) return { sense: 'minimize', term: used };
  const scale = commonScale(costs, weights);
  const parts: Term[] = [];
  let most = 0;
  if (weights) {
    const table = new Map(weights.map((weight, option) => [codes[option], Math.round(weight * scale)]));
    for (const weight of table.values()) most += weight;
    parts.push({ ...used, table });
  }
  if (costs) {
    offersOf.forEach((listed, item) => {
      const table = new Map<number, number>();
      for (const offer of listed) table.set(codes[options[offer]], Math.round(costs[offer] * scale));
      most += listed.reduce((dearest, offer) => Math.max(dearest, Math.abs(costs[offer]) * scale), 0);
      parts.push({ op: 'lookup', args: [item], table });
    });
  }
  requireExact(most, 'prices and weights');
  return { sense: 'minimize', term: parts.length > 1 ? call('add', parts) : parts[0], ...(scale > 1 && { scale }) };
}

function loadsOf(items: Facts['items'], { name, sizes, capacity }: Usage): Loads {
  const capacities = [capacity].flat();
  const scale = commonScale(sizes, capacities);
  const whole = items.texts.map((_, item) => Math.round((sizes?.[item] ?? 1) * scale));
  const total = whole.reduce((sum, size) => sum + size);
  requireExact(
    capacities.reduce((most, limit) => Math.max(most, limit * scale), total),
    'sizes and capacities',
  );
  const capacityOf = (option: number): number => Math.round((capacities[option] ?? capacities[0]) * scale);
  return { name, sizes: whole, capacityOf, scale };
}

function requireExact(total: number, what: string): void {
  if (total > LIMITS.magnitude)
    throw new NValueError('limit', `the ${what} are too large to add exactly: their total has more than 15 digits`);
}
