import { type ComparisonOptions, propagate, PROPAGATE_OPTIONS } from '../../api/propagate.js';
import type { Explanation } from '../../lab/explain.js';
import type { Domains, Propagation } from '../../lab/propagate.js';
import { parseSpan } from '../../model/domain.js';
import { byValue } from '../../model/labels.js';
import { type Command, INPUT_OPERAND, type Invocation, JSON_OPTION } from '../command.js';
import { printable } from '../terminal.js';

type Flags = ComparisonOptions & { json?: boolean };

const LEGEND = '● left   × removed by propagation   - removed by an assumption';

/** One block of lines for the domains before, and one for each encoding; each has a title, the values, and a row a variable. */
function grids(outcomes: readonly Propagation[]): string[][] {
  const { declared, before } = outcomes[0];
  const values = [...new Set(Object.values(declared).flat())].sort(byValue);
  const labels = values.map((value) => printable(String(value)));
  const grid = (title: string, after: Domains | undefined): string[] => [
    title,
    labels.join(' '),
    ...Object.keys(declared).map((name) => {
      const marks = new Map(declared[name].map((value) => [value, '-']));
      for (const value of before[name]) marks.set(value, '×');
      for (const value of after?.[name] ?? []) marks.set(value, '●');
      return values.map((value, j) => (marks.get(value) ?? '·').padStart(labels[j].length)).join(' ');
    }),
  ];
  return [
    grid('before', before),
    ...outcomes.map((o) => grid(o.consistent ? o.encoding : `${o.encoding} fails`, o.domains)),
  ];
}

/** In place of the grids, where a domain is too wide for a column a value. */
function lists(outcomes: readonly Propagation[]): string[][] {
  const { before } = outcomes[0];
  const list = (title: string, domains: Domains | undefined): string[] => [
    title,
    ...Object.keys(before).map((name) => printable(domains?.[name].join(' ') ?? '')),
  ];
  return [
    list('before', before),
    ...outcomes.map((o) => list(o.consistent ? o.encoding : `${o.encoding} fails`, o.domains)),
  ];
}

/** As many blocks in a row as the width takes, each row led by the variables' names. */
function sideBySide(names: readonly string[], blocks: readonly string[][], width: number): string[] {
  const padded = (block: readonly string[]): string[] => {
    const widest = block.reduce((most, line) => Math.max(most, line.length), 0);
    return block.map((line) => line.padEnd(widest + 3));
  };
  const margin = padded([...Array<string>(blocks[0].length - names.length).fill(''), ...names.map(printable)]);
  const rows: string[][] = [];
  for (const block of blocks.map(padded)) {
    const last = rows.at(-1);
    const start = last && last[0].length + block[0].length <= width ? rows.pop()! : margin;
    rows.push(start.map((line, i) => line + block[i]));
  }
  return rows.flatMap((row) => [...row.map((line) => line.trimEnd()), '']);
}

function explained({ fact, given, text }: Explanation): string[] {
  const from = (source: string, lead: string): string[] => {
    const facts = given.filter((entry) => entry.source === source).map((entry) => entry.fact);
    return facts.length > 0 ? [`  ${lead} ${facts.join(', ')}`] : [];
  };
  return [fact, ...from('domain', 'from the domains:'), ...from('assumption', 'assumed:'), `  ${text}`].map(printable);
}

export const propagateCommand: Command<Flags> = {
  name: 'propagate',
  operands: INPUT_OPERAND,
  help: 'Show the domains before and after unit propagation',
  options: { ...PROPAGATE_OPTIONS, ...JSON_OPTION },
  examples: [
    "propagate model.json --assume 'x3<=3' --explain",
    'propagate model.json --encoding occs,pyramid-bc,ladder',
  ],
  async run({ operands: [input], flags, terminal }: Invocation<Flags>): Promise<number> {
    const { json, encoding = ['auto'], ...options } = flags;
    const outcomes = await propagate(input, { ...options, encoding });
    if (json) {
      await terminal.print(JSON.stringify(outcomes.length > 1 ? outcomes : outcomes[0]));
      return 0;
    }
    const { declared } = outcomes[0];
    const hasRanges = Object.values(declared).some((values) => values.some((value) => parseSpan(String(value))));
    const blocks = hasRanges ? lists(outcomes) : grids(outcomes);
    const lines = sideBySide(Object.keys(declared), blocks, process.stdout.columns || 120);
    await terminal.print(hasRanges ? lines.slice(0, -1) : [...lines, LEGEND]);
    for (const { encoding: name, explanations, cells } of outcomes) {
      if (cells) {
        const lines = Object.entries(cells).map(([cell, { min, max = '' }]) => `${printable(cell)}  ${min}..${max}`);
        await terminal.print(['', `${name}:${lines.length > 0 ? '' : ' no cells'}`, ...lines]);
      }
      if (explanations)
        await terminal.print([
          '',
          `${name}:${explanations.length > 0 ? '' : ' nothing to explain'}`,
          ...explanations.flatMap(explained),
        ]);
    }
    return 0;
  },
};
