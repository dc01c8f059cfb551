import type { Layout } from '../../src/formats/layout.js';
import { readProblem } from '../../src/formats/read.js';
import { codeOf } from '../../src/model/labels.js';
import type { Problem } from '../../src/model/problem.js';
import type { Term } from '../../src/model/term.js';

export interface Sheet {
  problem: Problem;
  warnings: string[];
  /** By item and option. */
  prices: Record<string, Record<string, number>>;
  fees: Record<string, number>;
}

/** What a table is read as. A `|` ends a line. */
export async function sheet(lines: string, layout: Layout): Promise<Sheet> {
  const warnings: string[] = [];
  const source = { name: 't.csv', bytes: Buffer.from(lines.replaceAll('|', '\n')) };
  const problem = await readProblem(source, undefined, (message) => warnings.push(message), layout);
  const { names, labels, objective } = problem;
  const read: Sheet = { problem, warnings, prices: {}, fees: {} };
  const visit = (term: Term): void => {
    if (typeof term !== 'object' || !('args' in term)) return;
    if (!term.table) return term.args.forEach(visit);
    const amounts = Object.fromEntries(
      [...term.table.values()].map((units, i) => [
        labelOf(labels!, [...term.table!.keys()][i]),
        units / (objective!.scale ?? 1),
      ]),
    );
    if (term.op === 'lookup') read.prices[names[term.args[0] as number]] = amounts;
    else read.fees = amounts;
  };
  visit(objective!.term);
  return read;
}

function labelOf(labels: readonly string[], code: number): string {
  return labels.find((label) => codeOf(labels, label) === code)!;
}
