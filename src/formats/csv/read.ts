/** CSV and TSV. The layout says which columns mean what; docs/how-to/tables.md has the shapes. */
import { at, NValueError, quote } from '../../base/errors.js';
import type { Problem } from '../../model/problem.js';
import type { Layout } from '../layout.js';
import { advice } from './advice.js';
import { findHeading, positionOf } from './heading.js';
import { readLong } from './long.js';
import { problemOf } from './problem.js';
import { type Plan, resourcesOf } from './resources.js';
import { folded } from './rows.js';
import { readWide } from './wide.js';

export interface TableProblem extends Problem {
  /** The headers for writing a solution as a table. */
  columns: { item: string; option: string };
}

export function readTable(name: string, text: string, warn: (message: string) => void, layout: Layout): TableProblem {
  const plan = { ...layout, resources: resourcesOf(layout) };
  const { item, option, wide, apart, resources } = plan;
  const hasShape = item !== undefined && (option || wide || apart || resources.length > 0);
  if (hasShape) checkLayout(plan, layout.size !== undefined);
  // Several passes over the table may find the same thing to say.
  const told = new Set<string>();
  const tell = (message: string): void => {
    if (!told.has(message)) warn(`${name}: ${message}`);
    told.add(message);
  };
  return at(name, () => {
    // DOS ends a file with a mark of its own.
    const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
    const heading = findHeading(body, namedHeaders(plan));
    if (!hasShape) throw new NValueError('usage', advice(name, heading));
    const facts = (wide ? readWide : readLong)(body, heading, plan, tell);
    const header = (column: string): string => heading.headers[positionOf(heading, column, '')];
    const columns = { item: header(item), option: option ? header(option) : wide ? 'option' : 'value' };
    return { ...problemOf(facts, plan.maxOptions, tell), columns };
  });
}

/** In a wide table, weights and capacities are rows. */
function namedHeaders({ item, option, cost, weight, apart, wide, resources }: Plan): string[] {
  const ofOptions = wide ? [] : [option, cost, weight, ...resources.map(({ capacity }) => capacity)];
  return [item, apart, ...resources.map(({ size }) => size), ...ofOptions].filter((name) => typeof name === 'string');
}

function checkLayout(layout: Plan, hasSize: boolean): void {
  const { option, wide, cost, weight, resources } = layout;
  const misuse = (message: string): never => {
    throw new NValueError('usage', message);
  };
  if (wide && option) misuse('give --option or --wide, not both');
  if (wide && cost) misuse('--cost does not go with --wide, where the cells are the prices');
  if (hasSize && resources.length === 0) misuse('--size needs --capacity');
  if (!option && !wide) {
    if (cost) misuse('--cost needs --option');
    if (weight) misuse('--weight needs --option or --wide');
    const capacity = resources.find(({ capacity }) => typeof capacity === 'string')?.capacity;
    if (capacity) misuse(`--capacity must be a number where no column has options; found ${quote(capacity)}`);
  }
  for (const flag of ['option', 'apart'] as const) {
    if (layout[flag] && folded(layout[flag]) === folded(layout.item!))
      misuse(`--item and --${flag} name the same column`);
  }
}
