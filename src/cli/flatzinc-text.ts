/** Answers as MiniZinc reads them from a FlatZinc solver. */
import type { Result } from '../api/result.js';
import { evaluate } from '../model/evaluate.js';
import type { Output, Values } from '../model/problem.js';

export function solutionLines(outputs: readonly Output[], values: Values): string[] {
  const lines = outputs.map(({ name, isBool, terms, indexSets }) => {
    const items = terms.map((term) => (isBool ? evaluate(term, values) === 1 : evaluate(term, values))).join(', ');
    if (!indexSets) return `${name} = ${items};`;
    const ranges = indexSets.map(([low, high]) => `${low}..${high}`);
    return `${name} = array${ranges.length}d(${ranges.join(', ')}, [${items}]);`;
  });
  return [...lines, '----------'];
}

/** A search that found something and did not finish has no status line. */
export function statusLines(solutions: number, complete: boolean): string[] {
  if (solutions > 0) return complete ? ['=========='] : [];
  return [complete ? '=====UNSATISFIABLE=====' : '=====UNKNOWN====='];
}

/** Under MiniZinc's standard names, where it has one. */
export function statisticsLines({ objective, bound, stats }: Result, solutions: number): string[] {
  const seconds = (ms?: number): string | undefined => (ms === undefined ? undefined : (ms / 1000).toFixed(4));
  const statistics = {
    objective,
    objectiveBound: bound,
    solutions,
    encoding: JSON.stringify(stats.encoding),
    boolVariables: stats.rows === undefined ? stats.variables : undefined,
    clauses: stats.clauses,
    nodes: stats.nodes ?? stats.decisions,
    failures: stats.conflicts,
    propagations: stats.propagations,
    initTime: seconds(stats.encodeMs),
    solveTime: seconds(stats.solveMs),
  };
  const known = Object.entries(statistics).filter(([, value]) => value !== undefined);
  return [...known.map(([name, value]) => `%%%mzn-stat: ${name}=${value}`), '%%%mzn-stat-end'];
}
