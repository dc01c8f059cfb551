/** A solution as XCSP3 solvers print it: an `<instantiation>`, alone or among `v`, `o`, `s` and `c` lines. */
import { inDomain } from '../../model/domain.js';
import { at, quote } from '../../base/errors.js';
import { termsOf } from '../../model/kinds.js';
import { codeOf } from '../../model/labels.js';
import { LIMITS, within } from '../../base/limits.js';
import type { Value } from '../../model/model.js';
import { objectivesOf, type Problem } from '../../model/problem.js';
import { type Term, variablesOf } from '../../model/term.js';
import type { Instance } from './read.js';
import { bad, cellName, cellsOf, wordsOf } from './variables.js';

export interface Instantiation {
  assignment: Record<string, Value>;
  /** Where the cost has a number for each of several objectives. */
  objectives?: number[];
  /** What the output says of the objective. A claim holds if any of its costs is right. */
  claims: { source: string; costs: number[] }[];
}

const OPENING = '<instantiation';

/** The last instantiation is the answer: those before it are the solutions that it improves on. */
export function readInstantiation(name: string, text: string, problem: Problem | Instance): Instantiation {
  const lines = text
    // eslint-disable-next-line no-control-regex -- solvers colour their output with terminal escapes
    .replace(/\x1b\[[\d;]*m/g, '')
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  const uncommented = lines.findLastIndex((line) => line.includes(OPENING) && !/^c\s/.test(line));
  const start = uncommented >= 0 ? uncommented : lines.findLastIndex((line) => line.includes(OPENING));
  return at(`${name}: line ${start + 1}`, () => {
    const xml = elementAt(lines, start);
    const [list, values] = ['list', 'values'].map((tag) => {
      const inside = new RegExp(`<${tag}(?:\\s[^<>]*)?(?:/>|>([^<]*)</${tag}\\s*>)`).exec(xml);
      if (!inside) return bad(`the <instantiation> has no whole <${tag}>; is the output cut short?`);
      return wordsOf(inside[1] ?? '').map(unescaped);
    });
    const cost = /\scost\s*=\s*["']([^"']*)/.exec(xml.split('>', 1)[0])?.[1];
    const words = wordsOf(cost ?? '');
    const counted = words.length === 1 || (words.length > 1 && words.length === objectivesOf(problem).length);
    if (cost !== undefined && !(counted && words.every((word) => /^[+-]?\d+(\.\d*)?$/.test(word))))
      bad(`expected a cost, found ${quote(cost)}`);
    return {
      assignment: assignmentOf(problem, list, values),
      objectives: words.length > 1 ? words.map(Number) : undefined,
      claims: [
        { source: 'the <instantiation>', costs: words.slice(0, 1).map(Number) },
        { source: 'the "o" line', costs: announcedCosts(lines, start) },
      ].filter(({ costs }) => costs.length > 0),
    };
  });
}

/** Where its last line is marked as its first is, so are all its lines, and any other line is a log's. */
function elementAt(lines: readonly string[], start: number): string {
  const end = lines.findIndex((line, i) => i >= start && line.includes('</instantiation'));
  const own = lines.slice(start, end < 0 ? undefined : end + 1);
  const mark = /^[vc](?=[\s<])/.exec(own[0])?.[0];
  const isMarked = (line: string): boolean => /^[vc](?=[\s<]|$)/.exec(line)?.[0] === mark;
  const marked = mark !== undefined && (end < 0 || isMarked(lines[end]));
  const xml = (marked ? own.filter(isMarked).map((line) => line.slice(1)) : own).join('\n');
  return xml.slice(xml.lastIndexOf(OPENING)).replace(/<!--[^]*?(-->|$)/g, ' ');
}

/** Some solvers print a solution's `o` line before it and some after, and a run may be stopped between the two. */
function announcedCosts(lines: readonly string[], start: number): number[] {
  const costsIn = (part: readonly string[]): number[] =>
    part.flatMap((line) => /^o\s+([+-]?\d+)(?!\S)/.exec(line)?.[1] ?? []).map(Number);
  const [before, after] = [costsIn(lines.slice(0, start)), costsIn(lines.slice(start))];
  if (lines.some((line) => /^s\s+OPTIMUM\b/.test(line))) return [...before, ...after].slice(-1);
  return [...before.slice(-1), ...after.slice(0, 1)];
}

function unescaped(word: string): string {
  return word.replace(/&#(\d{1,6});/g, (_, code: string) => String.fromCodePoint(Number(code)));
}

function assignmentOf(problem: Problem | Instance, list: string[], written: string[]): Record<string, Value> {
  const { names, domains, labels } = problem;
  const indexes = new Map(names.map((name, x) => [name, x]));
  const cells: string[] = [];
  for (const word of list) {
    const id = word.split('[', 1)[0];
    const sizes = 'sizes' in problem ? problem.sizes.get(id) : undefined;
    if (indexes.has(word)) cells.push(word);
    else if (!sizes) bad(`unknown variable ${quote(word)}`);
    else for (const offset of cellsOf(word, id, sizes).offsets) cells.push(cellName(id, sizes, offset));
    within(cells.length, LIMITS.variables, 'variables in the <list>');
  }
  const strings = new Set(labels);
  const words: string[] = [];
  for (const word of written) {
    const [, value = word, times = 1] = (!strings.has(word) && /^([+-]?\d+|\*)x(\d+)$/.exec(word)) || [];
    within(words.length + Number(times), LIMITS.variables, 'items in the <values>');
    for (let i = 0; i < Number(times); i++) words.push(value);
  }
  // A hole in an array is given a * by some solvers, and skipped by others.
  const keys = words.length === cells.length ? cells : cells.filter((cell) => indexes.has(cell));
  if (keys.length !== words.length) bad(`the <instantiation> has ${keys.length} names and ${words.length} values`);

  const assignment: Map<string, Value> = new Map();
  keys.forEach((key, i) => {
    const [x, word] = [indexes.get(key), words[i]];
    const isString = x !== undefined && strings.has(word) && inDomain(domains[x], codeOf(labels, word));
    if (word === '*' && !isString) return;
    if (x === undefined) bad(`${quote(key)} has no domain, so its value must be *`);
    const value = !isString && /^[+-]?\d+$/.test(word) ? Number(word) : word;
    if ((assignment.get(key) ?? value) !== value) bad(`${quote(key)} is given two values`);
    assignment.set(key, value);
  });
  if ('sizes' in problem && assignment.size < names.length) {
    const named = namedVariables(problem);
    names.forEach((name, x) => {
      if (!named.has(x) && !assignment.has(name)) assignment.set(name, domains[x].min);
    });
  }
  return Object.fromEntries(assignment);
}

/** Those that a constraint or the objective names. Any value suits the others, so a solver need give none. */
function namedVariables(problem: Problem): Set<number> {
  const named: Set<number> = new Set();
  const add = (term: Term): void => void variablesOf(term, named);
  for (const constraint of problem.constraints) termsOf(constraint).forEach(add);
  for (const { term } of objectivesOf(problem)) add(term);
  return named;
}
