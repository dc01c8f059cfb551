/**
 * A hitting set with a few side constraints or odd costs, relaxed to a plain one. The constraints are dropped; where a
 * cover's values cannot meet them, their cores become further sets. An odd cost is lowered, to the usual one or else to
 * nothing; where a cover relies on that, one branch pays for the value and another does without it.
 */
import { sortedSet } from '../../../encodings/sorted.js';
import { parameters } from '../../base/parameters.js';
import type { CompileSettings } from '../../compile/settings.js';
import { domainFrom, filtered, inDomain } from '../../model/domain.js';
import { distinctValues } from '../../model/evaluate.js';
import { failureOf } from '../../model/kinds.js';
import type { Problem } from '../../model/problem.js';
import type { Cheapest } from '../detect/goal.js';
import { coverPlan } from '../detect/hitting-set.js';
import type { Branch, Lifted, Relaxation } from './relaxation.js';
import { fewSide, repair } from './side.js';

const P = parameters.relaxation;

/** Undefined unless all but a few values have one weight. */
function oddCosts(weights: ReadonlyMap<number, number> = new Map()): { usual: number; odd: number[] } | undefined {
  const counts = new Map<number, number>();
  for (const weight of weights.values()) counts.set(weight, (counts.get(weight) ?? 0) + 1);
  const [usual] = [...counts].reduce((a, b) => (b[1] > a[1] ? b : a), [1, 0]);
  const odd = [...weights.keys()].filter((value) => weights.get(value) !== usual);
  return odd.length <= Math.min(P.mostOdd, P.share * weights.size) ? { usual, odd } : undefined;
}

export function relaxedCover(problem: Problem, cheapest: Cheapest, settings: CompileSettings): Branch | undefined {
  const { vars, others, weights } = cheapest;
  const level = oddCosts(weights);
  const { usual, odd } = level ?? { usual: 1, odd: [] };
  const side = others.length + odd.length > 0 && fewSide(problem, cheapest, others);
  if (!side) return undefined;
  const weightOf = (value: number): number => weights!.get(value)!;
  /** They hold in every branch. */
  const cores: number[][] = [];

  const branch = (bound: number, paid: number[], banned: number[]): Branch => ({
    bound,
    relax(): Relaxation | undefined {
      const undecided = odd.filter((value) => !paid.includes(value) && !banned.includes(value));
      const free = [...paid, ...undecided.filter((value) => weightOf(value) < usual)];
      const fees = paid.reduce((total, value) => total + weightOf(value), 0);
      const sets = [...vars, ...cores.map((_, i) => problem.domains.length + i)];
      const domains = [...problem.domains, ...cores.map((core) => domainFrom(sortedSet(core)))];
      for (const x of sets) {
        if (banned.some((value) => inDomain(domains[x], value)))
          domains[x] = filtered(domains[x], (value) => !banned.includes(value));
        if (domains[x].size === 0) return undefined;
      }
      const except = [...cheapest.except, ...free];
      const plain = { ...cheapest, vars: sets, except, others: [], weights: level ? undefined : weights };

      const lift = async (relaxed: Float64Array): Promise<Lifted> => {
        const solution = relaxed.slice(0, problem.domains.length);
        if (others.some((constraint) => failureOf(constraint, solution))) {
          const allowed = new Set([...distinctValues(sets, [], relaxed), ...free]);
          const repaired = await repair(problem, side, cheapest, (value) => allowed.has(value), settings);
          cores.push(...repaired.cores);
          if (repaired.values) for (const x of side.scope) solution[x] = repaired.values[x];
          const split = repaired.cores.length > 0 ? (least: number) => [branch(least, paid, banned)] : undefined;
          if (split || !repaired.values) return { solution: repaired.values && solution, split };
        }
        const used = distinctValues(vars, [], solution);
        const value = undecided.find((candidate) => used.has(candidate));
        if (value === undefined) return { solution };
        const excess = weightOf(value) - (free.includes(value) ? 0 : usual);
        return {
          solution,
          split: (least) => [branch(least, paid, [...banned, value]), branch(least + excess, [...paid, value], banned)],
        };
      };
      const plan = coverPlan({ ...problem, domains }, plain, settings);
      plan.notes.unshift(`relaxed ${others.length} side constraints and ${odd.length} odd costs`);
      return { plan, least: Math.ceil((bound - fees) / usual), boundFrom: (total) => fees + usual * total, lift };
    },
  });
  return branch(0, [], []);
}
