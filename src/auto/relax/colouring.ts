/**
 * A colouring with a few side constraints, a few odd domains or any costs, relaxed to a plain one. Of the constraints it
 * keeps what must differ, and k colours cost at least the k cheapest. A colouring is lifted by naming its classes.
 */
import type { CompileSettings } from '../../compile/settings.js';
import { restingValues } from '../../model/cover.js';
import { type Domain, filtered, inDomain, intervalOf, keyOf, membersOf, membersOfAny } from '../../model/domain.js';
import { type Constraint, holding, type Problem } from '../../model/problem.js';
import { call } from '../../model/term.js';
import { colouringPlan } from '../detect/colouring.js';
import { differenceGraph, justDifferent } from '../detect/differences.js';
import type { Cheapest } from '../detect/goal.js';
import type { Branch, Lifted, Relaxation } from './relaxation.js';
import { fewSide, repair, type Side } from './side.js';

const differ = (vars: readonly number[]): Constraint => ({ type: 'allDifferent', vars });

/** The pairs that the side constraints or their domains keep apart. */
function impliedEdges(problem: Problem, { domains, constraints }: Side, vars: readonly number[]): Constraint[] {
  const graph = differenceGraph(problem, constraints, vars);
  const meet = (x: number, y: number): boolean => membersOf(domains[x]).some((value) => inDomain(domains[y], value));
  return vars.flatMap((x, i) =>
    vars.slice(0, i).flatMap((y, j) => (graph?.[i].includes(j) || !meet(x, y) ? [differ([x, y])] : [])),
  );
}

export function relaxedColouring(problem: Problem, cheapest: Cheapest, settings: CompileSettings): Branch | undefined {
  const { vars, except, others, weights } = cheapest;
  const { domains } = problem;
  if (except.length > 0 || others.length === 0) return undefined;
  const counted = new Set(vars);
  const isEdge = (constraint: Constraint): boolean => justDifferent(constraint)?.every((x) => counted.has(x)) ?? false;
  const [edges, rest]: Constraint[][] = [[], []];
  for (const constraint of others) (isEdge(constraint) ? edges : rest).push(constraint);
  if (edges.length === 0 || vars.length === 0) return undefined;
  // Where all but a few domains are the same, the one of middle size is that.
  const palette: Domain = domains[vars.toSorted((x, y) => domains[x].size - domains[y].size)[vars.length >> 1]];
  const key = keyOf(palette);
  const odd = vars.filter((x) => domains[x] !== palette && keyOf(domains[x]) !== key);
  const side = fewSide(problem, cheapest, rest, odd);
  if (!side || (!weights && rest.length + odd.length === 0)) return undefined;

  const weightOf = (value: number): number => weights?.get(value) ?? 1;
  const byWeight = (a: number, b: number): number => weightOf(a) - weightOf(b);
  const prices = membersOfAny([palette, ...odd.map((x) => domains[x])])
    .sort(byWeight)
    .map(weightOf);
  const totals = [0];
  for (const price of prices) totals.push(totals.at(-1)! + price);
  const touched = vars.filter((x) => side.scope.has(x));
  const colours = intervalOf(0, vars.length - 1);
  const plan = colouringPlan(
    { ...problem, domains: domains.map((domain, x) => (counted.has(x) ? colours : domain)) },
    { ...cheapest, others: [...edges, ...impliedEdges(problem, side, touched)] },
  );
  if (!plan) return undefined;
  plan.notes.unshift(`relaxed ${side.constraints.length} side constraints, ${odd.length} odd domains and any costs`);

  async function lift(relaxed: Float64Array): Promise<Lifted> {
    const classes = new Set(vars.map((x) => relaxed[x]));
    const shared = new Set(vars.flatMap((x) => (side!.scope.has(x) ? [] : [relaxed[x]])));
    const heads = new Map(touched.map((x) => [relaxed[x], x]));
    const naming: Side = {
      ...side!,
      domains: domains.map((domain, x) =>
        counted.has(x) && side!.scope.has(x) && shared.has(relaxed[x])
          ? filtered(domain, (value) => inDomain(palette, value))
          : domain,
      ),
      constraints: [
        ...side!.constraints,
        differ([...heads.values()]),
        ...touched.map((x) => holding(call('eq', [x, heads.get(relaxed[x])!]))),
      ],
    };
    if (classes.size > prices.length || naming.domains.some(({ size }) => size === 0)) return {};
    const isCheap = (value: number): boolean => weightOf(value) <= prices[classes.size - 1];
    const { values } = await repair(problem, naming, cheapest, isCheap, settings);
    if (!values) return {};
    const names = new Map([...heads].map(([colour, x]) => [colour, values[x]]));
    const taken = new Set(names.values());
    const spare = membersOf(palette)
      .filter((value) => !taken.has(value))
      .sort(byWeight);
    [...classes].filter((colour) => !names.has(colour)).forEach((colour, i) => names.set(colour, spare[i]));
    if (classes.size - heads.size > spare.length) return {};
    const solution = restingValues(problem, cheapest);
    for (const x of side!.scope) solution[x] = values[x];
    for (const x of vars) solution[x] = names.get(relaxed[x])!;
    return { solution };
  }
  return { bound: 0, relax: (): Relaxation => ({ plan, least: 0, boundFrom: (k) => totals[k] ?? Infinity, lift }) };
}
