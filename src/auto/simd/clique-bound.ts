/**
 * Which vertices an independent set of `need` must touch. It has at most one vertex of each clique, so `need - 1` cliques
 * cannot hold it. Further cliques join them where they add nothing: if taking a vertex leaves some clique empty, by unit
 * propagation through "take one of each", then those cliques hold no more with that vertex than their number. Each clique
 * serves in one such group. The vertices that cannot join are the branches. This is the bound of Li, Jiang and Manyà's MoMC.
 */
import { add, HEAD, itemOf, reserve, sortEntries, widthFor, WORK } from './frame.js';
import { clear, copy, flip, get, has, intersect, listShared, meet, put, subtract } from './rows.js';

/** A clique's next vertex is the best of at most so many. */
const CANDIDATES = 8;
/** A clique's state is this for each vertex that is still possible, plus their sum, which names the last one. */
const ONE = 1 << 20;
/** The reason of what the tested vertex itself rules out. */
const TESTED = -1;

let width = 0;
let neighbours = 0;
let degrees = 0;
/** Rows: in no clique yet; may extend the clique at hand; in a clique that is in no group; the same, and not ruled out. */
let rest = 0;
let common = 0;
let usable = 0;
let possible = 0;
/** The row of the vertices that could join no group. */
let failed = 0;
/** The cliques' vertices end to end, and where each starts. */
let members = 0;
let starts = 0;
/** By vertex: its clique, and the clique whose last vertex ruled it out. */
let cliqueOf = 0;
let reasons = 0;
/** By clique: the state at first and during a test, and the last test whose conflict it took part in. */
let fullStates = 0;
let states = 0;
let blamedIn = 0;
/** Lists: the vertices by degree, cliques with one vertex left, and the cliques of the group at hand. */
let order = 0;
let units = 0;
let group = 0;
let scratch = 0;
let tallies = 0;
let groupSize = 0;

/** `rows` has each vertex's neighbours, and `counts` how many of them are left. */
export function layOutBound(vertices: number, rows: number, counts: number): void {
  const bytes = 4 * (vertices + 1);
  width = widthFor(vertices);
  neighbours = rows;
  degrees = counts;
  rest = reserve(width);
  common = reserve(width);
  usable = reserve(width);
  possible = reserve(width);
  failed = reserve(width);
  members = reserve(bytes);
  starts = reserve(bytes);
  cliqueOf = reserve(bytes);
  reasons = reserve(bytes);
  fullStates = reserve(bytes);
  states = reserve(bytes);
  blamedIn = reserve(bytes);
  order = reserve(bytes);
  units = reserve(bytes);
  group = reserve(2 * bytes);
  scratch = reserve(bytes);
  tallies = reserve(bytes);
}

/** Writes the branches among the row `left` to the array `branches`, by rising degree, and gives their count. */
export function findBranches(branches: number, left: number, need: number): number {
  const count = sortByDegree(left);
  copy(rest, left, width);
  let place = 0;
  let cliques = 0;
  for (; cliques < need - 1 && place < count; place++) {
    const vertex = itemOf(get(order, place));
    if (!has(rest, vertex)) continue;
    growClique(cliques, vertex);
    cliques++;
  }
  subtract(usable, left, rest, width);
  clear(failed, width);
  for (let i = place; i < count; i++) {
    const first = itemOf(get(order, i));
    if (!has(rest, first)) continue;
    growClique(cliques, first);
    groupSize = 0;
    for (let m = get(starts, cliques); m < get(starts, cliques + 1); m++) {
      if (!isRefuted(get(members, m), cliques)) flip(failed, get(members, m));
    }
    retireGroup();
  }
  let found = 0;
  for (let i = place; i < count; i++) {
    const vertex = itemOf(get(order, i));
    put(branches, found, vertex);
    found += has(failed, vertex) ? 1 : 0;
  }
  add(HEAD, WORK, 4 * count * (width + 96));
  return found;
}

function sortByDegree(left: number): number {
  const count = listShared(scratch, left, left, width);
  let most = 0;
  for (let i = 0; i < count; i++) {
    const vertex = get(scratch, i);
    const degree = get(degrees, vertex);
    put(scratch, i, (degree << 16) | vertex);
    most = degree > most ? degree : most;
  }
  sortEntries(order, scratch, count, most, tallies);
  return count;
}

/** Takes a clique out of `rest`. It prefers a vertex after which it can grow again, and then one of low degree. */
function growClique(clique: number, first: number): void {
  let end = get(starts, clique);
  let state = 0;
  let vertex = first;
  let source = rest;
  for (;;) {
    const grows = intersect(common, source, neighbours + vertex * width, width);
    source = common;
    flip(rest, vertex);
    put(members, end, vertex);
    put(cliqueOf, vertex, clique);
    end++;
    state += ONE + vertex;
    if (!grows) break;
    const count = listShared(scratch, common, common, width);
    let best = 2 * ONE;
    for (let i = 0; i < count && i < CANDIDATES; i++) {
      const candidate = get(scratch, i);
      const score = get(degrees, candidate) + (meet(common, neighbours + candidate * width, width) ? 0 : ONE);
      vertex = score < best ? candidate : vertex;
      best = score < best ? score : best;
    }
  }
  put(starts, clique + 1, end);
  put(fullStates, clique, state);
  put(blamedIn, clique, -1);
}

/** Whether taking the vertex empties a clique. If so, the cliques that took part join the group. */
function isRefuted(tested: number, cliques: number): boolean {
  copy(states, fullStates, (4 * cliques + 31) & ~31);
  copy(possible, usable, width);
  let vertex = tested;
  let reason = TESTED;
  let waiting = 0;
  for (let next = 0; ; next++) {
    const row = neighbours + vertex * width;
    const count = listShared(scratch, row, possible, width);
    subtract(possible, possible, row, width);
    add(HEAD, WORK, 2 * width + 64 * count + 64);
    for (let i = 0; i < count; i++) {
      const out = get(scratch, i);
      const clique = get(cliqueOf, out);
      const state = get(states, clique) - ONE - out;
      put(states, clique, state);
      put(reasons, out, reason);
      if (state === 0) {
        blame(clique, tested);
        return true;
      }
      put(units, waiting, clique);
      waiting += state < 2 * ONE ? 1 : 0;
    }
    if (next === waiting) break;
    reason = get(units, next);
    vertex = get(states, reason) - ONE;
  }
  return false;
}

/** Adds the empty clique to the group, and then the cliques that ruled out its vertices, and so on. */
function blame(empty: number, tested: number): void {
  put(units, 0, empty);
  let count = 1;
  if (get(blamedIn, empty) < 0) join(empty);
  put(blamedIn, empty, tested);
  for (let next = 0; next < count; next++) {
    const clique = get(units, next);
    const taken = get(states, clique) - ONE;
    for (let m = get(starts, clique); m < get(starts, clique + 1); m++) {
      const vertex = get(members, m);
      if (vertex === taken) continue;
      const reason = get(reasons, vertex);
      if (reason === TESTED || get(blamedIn, reason) === tested) continue;
      if (get(blamedIn, reason) < 0) join(reason);
      put(blamedIn, reason, tested);
      put(units, count, reason);
      count++;
    }
  }
}

function join(clique: number): void {
  put(group, groupSize, clique);
  groupSize++;
}

function retireGroup(): void {
  for (let i = 0; i < groupSize; i++) {
    const clique = get(group, i);
    for (let m = get(starts, clique); m < get(starts, clique + 1); m++) flip(usable, get(members, m));
  }
}
