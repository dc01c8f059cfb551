/** Gives the problem's integer program to HiGHS in WebAssembly. The findings stay open where its word is no proof. */
import { compileLp } from '../compile/lp/compile.js';
import type { CompileSettings } from '../compile/settings.js';
import { violation } from '../model/checker.js';
import { loadHighs, runMip } from '../solvers/highs.js';
import type { Findings } from './findings.js';
import type { SearchContext } from './session.js';

export async function solveWithHighs(
  findings: Findings,
  settings: CompileSettings,
  context: SearchContext,
): Promise<void> {
  const { problem } = findings;
  context.report({ type: 'phase', phase: 'encoding' });
  const start = performance.now();
  const { program, ints } = compileLp(problem, settings, 'solve');
  const encodeMs = performance.now() - start;
  const highs = await loadHighs();
  context.report({ type: 'stats', stats: { variables: program.columns.length, rows: program.rows, encodeMs } });
  context.report({ type: 'phase', phase: 'solving' });

  let reported = 0;
  const nodes = runMip(highs, program, {
    seed: context.seed,
    solution(columns) {
      const values = Float64Array.from(ints, (x) => x.valueIn(columns));
      if (!violation(problem, values)) findings.solution(values);
    },
    bound(cost) {
      if (problem.objective || cost === Infinity) findings.bound(Math.min(cost, findings.upper));
    },
    progress(count) {
      if (count > reported) context.report({ type: 'stats', stats: { nodes: (reported = count) } });
      return context.stopped();
    },
  });
  context.report({ type: 'stats', stats: { nodes } });
}
