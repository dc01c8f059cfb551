/** An XCSP3 instance as a problem. */
import { at } from '../../base/errors.js';
import { conditionOf } from '../../model/kinds.js';
import type { Constraint, Problem } from '../../model/problem.js';
import { Slips } from '../../model/slips.js';
import { checkCondition, checkNumber, checkTasks } from '../../model/typing.js';
import { COMPARISON } from './constraints/comparison.js';
import { CONNECTION } from './constraints/connection.js';
import { COUNTING } from './constraints/counting.js';
import { GENERIC } from './constraints/generic.js';
import { LANGUAGE } from './constraints/language.js';
import { PACKING } from './constraints/packing.js';
import { SCHEDULING } from './constraints/scheduling.js';
import { checkGrammar } from './grammar.js';
import { readObjectives } from './objectives.js';
import { groupUses, slideUses } from './templates.js';
import { TextReader } from './text.js';
import { Declarations } from './variables.js';
import { child, type Element, needChild, parseXml, refuse } from './xml.js';

export interface Instance extends Problem {
  /** The arrays' sizes, by id: a solution may say `x[][]`. */
  sizes: ReadonlyMap<string, readonly number[]>;
}

const READERS = { ...GENERIC, ...LANGUAGE, ...COMPARISON, ...COUNTING, ...CONNECTION, ...SCHEDULING, ...PACKING };

export function readXcsp3(name: string, xml: string, warn?: (message: string) => void): Instance {
  return at(name, (): Instance => {
    const root = parseXml(xml);
    if (root.name !== 'instance') refuse(root, 'expected an XCSP3 <instance>');
    checkGrammar(root);
    const variables = new Declarations(needChild(root, 'variables').children);
    const { names, domains, sizes, labels } = variables;
    const text = new TextReader(variables);
    const constraints: Constraint[] = [];
    const slips = new Slips(variables, variables.indexes, labels, (message) => warn?.(`${name}: ${message}`));
    for (const element of child(root, 'constraints')?.children ?? [])
      readConstraints(element, text, slips, constraints);
    slips.finish(() => '<constraints>');
    const objectives = root.attributes.type === 'COP' ? needChild(root, 'objectives') : child(root, 'objectives');
    const [objective, ...tieBreaks] = objectives ? readObjectives(objectives, text) : [];
    return {
      names,
      domains,
      sizes,
      constraints,
      objective,
      ...(tieBreaks.length > 0 && { tieBreaks }),
      ...(labels.length > 0 && { labels }),
    };
  });
}

function readConstraints(element: Element, text: TextReader, slips: Slips, into: Constraint[]): void {
  const add = (template: Element, line: number): void => {
    const place = `line ${line}`;
    for (const constraint of READERS[template.name](template, text)) {
      const condition = conditionOf(constraint);
      if (condition !== undefined) at(place, () => checkCondition(condition, text.variables));
      at(place, () => checkTasks(constraint, text.variables));
      if ('count' in constraint) at(place, () => checkNumber(constraint.count, text.variables));
      if (template === element) warnOfSlips(constraint, element, slips);
      into.push(Object.assign(constraint, { place, kind: template.name }));
    }
  };
  if (element.name === 'block') return element.children.forEach((inner) => readConstraints(inner, text, slips, into));
  if (element.name !== 'group' && element.name !== 'slide') return add(element, element.line);
  for (const { template, line, given } of (element.name === 'group' ? groupUses : slideUses)(element, text)) {
    text.arguments = given;
    add(template, line);
    text.arguments = undefined;
  }
}

/** Not for groups, tables or a matrix's rows: one text serves many domains there, so values outside one are usual. */
function warnOfSlips(constraint: Constraint, element: Element, slips: Slips): void {
  const place = (): string => `line ${element.line}: <${element.name}>`;
  if (element.name === 'intension' && 'term' in constraint) slips.inExpression(constraint.term, place);
  if ('except' in constraint && constraint.except?.length && !child(element, 'matrix'))
    slips.inExcept(constraint.except, constraint.vars, place);
}
