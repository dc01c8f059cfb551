import { expect, it } from 'vitest';
import * as search from '../../../src/optimise/bounds.js';
import { Neighbourhoods } from '../../../src/optimise/neighbourhoods.js';

const { atLowerBound, belowIncumbent, satUnsat, searchBounds, unsatSat } = search;

function between(lower, upper) {
  const state = { lower, upper };
  return { state, lower: () => state.lower, upper: () => state.upper, raise: (bound) => (state.lower = bound) };
}

/** Each solution is as poor as its question allows. */
function targetsOf(aim, optimum, upper) {
  const bounds = between(0, upper);
  const targets = [];
  const ask = function* (target) {
    yield targets.push(target);
    if (target < optimum) return 'unsat';
    bounds.state.upper = Math.min(target, 1e9);
    return 'sat';
  };
  Array.from(searchBounds(bounds, aim, ask));
  expect(bounds.state).toEqual({ lower: optimum, upper: optimum });
  return targets;
}

it('every aim ends at the optimum, with a first solution or without', () => {
  for (let optimum = 0; optimum <= 20; optimum++) {
    for (const aim of [atLowerBound, belowIncumbent]) targetsOf(aim, optimum, 20);
    for (const aim of [satUnsat(), unsatSat()]) targetsOf(aim, optimum, Infinity);
  }
});

it.each([satUnsat, unsatSat])('%o crosses a wide gap in few questions', (aim) => {
  expect(targetsOf(aim(), 123_456_789, 1e9).length).toBeLessThan(500);
});

it('drops a question that another search has answered', () => {
  const bounds = between(0, 10);
  const running = searchBounds(bounds, belowIncumbent, function* (target) {
    for (;;) yield target;
  });
  expect(running.next().value).toBe(9);
  bounds.state.upper = 5;
  expect([running.next().value, running.next().value, bounds.state.lower]).toEqual([0, 4, 0]);
});

it('neighbourhoods settle at the largest size that can be searched', () => {
  const explore = function* (size) {
    yield size;
    return size < 40;
  };
  const last = [...new Neighbourhoods({ first: 2, least: 2, most: 100 }, explore).search(100)].at(-1);
  expect(Math.abs(last - 40)).toBeLessThan(8);
});
