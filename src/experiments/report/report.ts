import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { checkOptions } from '../../api/options.js';
import { type File, Run } from '../../api/run.js';
import { renderModule } from '../../hosts/node/assets.js';
import { refuseOverwrite, writeWhole } from '../../hosts/node/whole-file.js';
import { unpacked } from '../../formats/compressed.js';
import { NValueError, quote } from '../../base/errors.js';
import { matches, type Pair } from '../comparison.js';
import { FIRST_QUESTIONS } from '../first-study.js';
import { REPORT_OPTIONS, type ReportOptions } from '../options.js';
import { readRows, withoutDoubles } from '../results-file.js';
import { disagreements, groupBy, methodOf, type Row } from '../row.js';
import { STUDY } from '../study/plan.js';
import type { Contents, Rendered } from './render.js';

export interface ReportFiles {
  html: string;
  csv: string;
  svg: string[];
}

const MOST_PAIRS = 12;

/** Unless told: a study's own questions, or else each method against the first that differs from it least. */
function comparisonsFor(rows: readonly Row[], asked: readonly string[] | undefined): Contents['comparisons'] {
  const samples = [...groupBy(rows, methodOf).values()].map(([row]) => row);
  const methods = samples.map(methodOf);
  const shared = (pair: Pair): boolean => matches(rows, pair).length > 0;
  if (asked) {
    const pairs: Pair[] = asked.map((text): Pair => {
      const [method, baseline] = text.split(' vs ').map((name) => name.trim());
      if (shared([method, baseline])) return [method, baseline];
      throw new NValueError('usage', `--compare ${quote(text)} must be "A vs B" for two of: ${methods.join(', ')}`);
    });
    return { 'Two methods at a time': pairs };
  }
  if (rows.every((row) => row.experiment === STUDY)) return {};
  const distance = (a: Row, b: Row): number =>
    (['encoding', 'sum', 'impliedSum', 'solver', 'solverCommand', 'learn', 'branch'] as const).filter(
      (key) => a.settings[key] !== b.settings[key],
    ).length;
  const nearest: Pair[] = samples.slice(1).map((row, i): Pair => {
    return [
      methodOf(row),
      methodOf(samples.slice(0, i + 1).reduce((a, b) => (distance(row, b) < distance(row, a) ? b : a))),
    ];
  });
  const groups: Contents['comparisons'] =
    rows[0].experiment === 'learning' ? FIRST_QUESTIONS : { 'Two methods at a time': nearest.slice(0, MOST_PAIRS) };
  return Object.fromEntries(
    Object.entries(groups)
      .map(([heading, pairs]) => [heading, pairs.filter(shared)])
      .filter(([, pairs]) => pairs.length > 0),
  );
}

/** Draws a results file. Rejects, after writing the report, if two of its runs disagree. */
export async function report(results: File, given: ReportOptions = {}): Promise<ReportFiles> {
  const { output, compare, signal, onWarning } = checkOptions(given, REPORT_OPTIONS);
  const source = await Run.with({ signal }, (run) => run.file(results, 'results'));
  const all = readRows(await unpacked(source), (message) => onWarning?.(message));
  if (all.length === 0) throw new NValueError('input', `${source.name}: there are no rows`);
  const rows = withoutDoubles(all);
  const conflicts = disagreements(all);
  const html = output ?? (source.bytes ? 'report.html' : `${source.name.replace(/\.jsonl?$/i, '')}.html`);
  const stem = html.replace(/\.html?$/i, '');
  const { render } = await renderModule<{ render(contents: Contents): Rendered }>();
  const comparisons = comparisonsFor(rows, compare as string[] | undefined);
  const rendered = render({ title: basename(source.name), rows, comparisons, disagreements: conflicts });

  const svg = rendered.figures.map(({ name }) => join(`${stem}-plots`, `${name}.svg`));
  const files = [
    [html, rendered.html],
    [`${stem}.csv`, rendered.csv],
    ...svg.map((path, i) => [path, rendered.figures[i].svg]),
  ];
  for (const [path] of files) refuseOverwrite(results, path);
  for (const [path, text] of files) await writeWhole(path, (file) => writeFileSync(file, text));
  if (conflicts.length > 0) throw new NValueError('solver', `${conflicts.join('; ')} (see ${html})`);
  return { html, csv: `${stem}.csv`, svg };
}
