/** A set of constraints that clash, in words, with the domains of their variables. */
import { grouped } from '../base/errors.js';
import { type Domain, keyOf, type Span, spansOf } from '../model/domain.js';
import { scopeOf, wordsFor } from '../model/kinds.js';
import { isLabel, showCode } from '../model/labels.js';
import { listed } from '../model/listing.js';
import { type Constraint, type Problem, range } from '../model/problem.js';
import { Words } from '../model/words.js';

/** Constraints, and lines of domains, that are spelled out: about a screen of each. */
const MOST_LINES = 50;

/** `bounds` are those on the objective, in words; empty if the clash does not rest on any. */
export function conflictInWords(
  problem: Problem,
  conflict: readonly number[],
  minimal: boolean,
  bounds: string,
): string[] {
  if (conflict.length === 0) {
    const asked = bounds ? `an objective of ${bounds}` : 'the objective to have a value';
    return [`No constraint is at fault: the domains alone do not allow ${asked}.`];
  }
  const subject =
    conflict.length === 1
      ? 'This constraint cannot hold'
      : `These ${grouped(conflict.length)} constraints cannot hold together`;
  const spelled = conflict.slice(0, MOST_LINES).map((index) => problem.constraints[index]);
  const words = new Words(problem);
  const domains = domainLines(problem, spelled);
  return [
    ...(minimal ? [] : ['Stopped early: this is the smallest set so far, and some of it may not be needed.']),
    `${subject}${bounds && ` with an objective of ${bounds}`}` +
      `${minimal && conflict.length > 1 ? ', and could with any one left out' : ''}:`,
    ...spelled.map((constraint) => `  ${titleOf(constraint)}${wordsFor(constraint, words)}`),
    ...andMore(conflict.length),
    ...(domains.length > 0 ? ['where'] : []),
    ...domains.slice(0, MOST_LINES),
    ...andMore(domains.length),
  ];
}

function andMore(lines: number): string[] {
  return lines > MOST_LINES ? [`  and ${grouped(lines - MOST_LINES)} more`] : [];
}

function titleOf({ place, name }: Constraint): string {
  const title = [place, name !== undefined && JSON.stringify(name)].filter(Boolean).join(' ');
  return title && `${title}: `;
}

/** Variables with the same domain share a line. */
function domainLines({ names, domains, labels }: Problem, constraints: readonly Constraint[]): string[] {
  const involved = [...new Set(constraints.flatMap((constraint) => [...scopeOf(constraint)]))].sort((a, b) => a - b);
  const groups = new Map<string, number[]>();
  const keys = new Map<Domain, string>();
  for (const x of involved) {
    const key = keys.get(domains[x]) ?? keyOf(domains[x]);
    keys.set(domains[x], key);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(x);
  }
  return Array.from(groups.values(), (group) => {
    const values = listed(runsOf(domains[group[0]]), ([from, to]) =>
      from === to ? showCode(labels, from) : `${from}..${to}`,
    );
    return `  ${listed(group, (x) => names[x])} in {${values}}`;
  });
}

/** Strings stand alone. */
function runsOf(domain: Domain): Span[] {
  return spansOf(domain).flatMap(([from, to]): Span[] =>
    isLabel(from) ? range(from, to).map((code) => [code, code]) : [[from, to]],
  );
}
