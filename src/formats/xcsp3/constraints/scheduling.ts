/** Constraints on tasks and boxes, each with an origin and a length. */
import { type Constraint, holding } from '../../../model/problem.js';
import { call, isTotal, type Term } from '../../../model/term.js';
import type { TextReader } from '../text.js';
import { child, type Element, needChild, refuse } from '../xml.js';
import { boundsOf, conditionIn, type Family } from './parts.js';

/** By box, then by dimension. */
function boxesIn(origins: Element, lengths: Element, text: TextReader): [Term[][], Term[][]] {
  if ([origins, lengths].some((part) => part.text.trim().startsWith('('))) {
    const [corners, sides] = [text.matrix(origins), text.matrix(lengths)];
    if (corners.length === sides.length && corners[0].length === sides[0].length) return [corners, sides];
    refuse(lengths, `expected ${corners.length} tuples of ${corners[0].length} items`);
  }
  const starts = text.list(origins);
  return [starts.map((term) => [term]), text.matching(lengths, starts.length).map((term) => [term])];
}

/** A task has a place and a size, so none of its terms may divide by zero. */
function defined(terms: readonly Term[]): Constraint[] {
  return terms.filter((term) => !isTotal(term)).map((term) => holding(call('eq', [term, term])));
}

export const SCHEDULING: Family = {
  noOverlap(element, text) {
    const [origins, lengths] = boxesIn(needChild(element, 'origins'), needChild(element, 'lengths'), text);
    const strict = element.attributes.zeroIgnored === 'false';
    const isTask = (sides: Term[]): boolean =>
      sides.length === 1 && boundsOf(element, sides[0], text)[0] >= Number(strict);
    return [
      ...defined([...origins, ...lengths].flat()),
      lengths.every(isTask)
        ? { type: 'noOverlap', starts: origins.flat(), durations: lengths.flat() }
        : { type: 'boxes', origins, lengths, strict },
    ];
  },

  cumulative(element, text) {
    const starts = text.list(needChild(element, 'origins'));
    const [durations, demands] = ['lengths', 'heights'].map((name) =>
      text.matching(needChild(element, name), starts.length),
    );
    const { test } = conditionIn(element, text);
    for (const operand of test.operands) boundsOf(element, operand, text);
    const given = child(element, 'ends');
    const ends = (given ? text.matching(given, starts.length) : []).map((end, i) =>
      holding(call('eq', [call('add', [starts[i], durations[i]]), end])),
    );
    const tasks = { starts, durations, demands };
    const isResource = test.op === 'le' && demands.every((demand) => boundsOf(element, demand, text)[0] >= 0);
    return [
      ...defined([...starts, ...durations, ...demands, ...test.operands]),
      ...ends,
      isResource
        ? { type: 'cumulative', ...tasks, capacity: test.operands[0] }
        : { type: 'profile', ...tasks, ...test },
    ];
  },
};
