/**
 * Whether a graph has an independent set of `target` vertices, by branch and reduce.
 *
 * Some largest independent set has any vertex of degree 0 or 1, or of degree 2 in a triangle. Any other vertex of degree
 * 2 is taken or else both its neighbours are, so the three fold into one. A node then takes each of its branches in turn,
 * and leaves it out of those that follow.
 */
import { findBranches, layOutBound } from './clique-bound.js';
import {
  add,
  ANSWER,
  AT_SPLIT,
  beginLayout,
  DEPTH,
  FOUND,
  PASSED,
  HEAD,
  LENGTH,
  passSubtree,
  PAUSED,
  REFUTED,
  reserve,
  TARGET,
  widthFor,
  WORK,
} from './frame.js';
import { clear, copy, countShared, flip, get, has, intersect, listShared, put, subtract, unite } from './rows.js';

/** The subtrees below this depth are shared out: some thousands, if the tree is large. */
const SPLIT_DEPTH = 2;

/** A node's words: how many moves lead to it, where its branches start, and where those that are still to try end. */
const MOVES = 0;
const FIRST = 1;
const END = 2;
const NODE_BYTES = 16;

/** A move adds one to the set. It takes VERTEX; or it folds VERTEX and GONE into KEPT, which stands for GONE too. */
const VERTEX = 0;
const GONE = 1;
const KEPT = 2;
const MOVE_BYTES = 16;

let vertices = 0;
let width = 0;
let neighbours = 0;
let degrees = 0;
/** By depth: the node's words, and its row of the vertices left. */
let nodes = 0;
let lefts = 0;
/** The nodes' branches, end to end. */
let branches = 0;
/** By move: its words, and the row of neighbours that KEPT gained. LENGTH counts the moves. */
let moves = 0;
let gains = 0;
/** The vertices whose degrees may have changed. */
let changed = 0;
let batch = 0;
let scratch = 0;

export function layOut(vertexCount: number, deepest: number): number {
  vertices = vertexCount;
  width = widthFor(vertices);
  beginLayout(vertices);
  neighbours = reserve(vertices * width);
  degrees = reserve(4 * vertices);
  nodes = reserve((deepest + 1) * NODE_BYTES);
  lefts = reserve((deepest + 2) * width);
  branches = reserve(4 * (deepest + 1) * (vertices + 1));
  moves = reserve(vertices * MOVE_BYTES);
  gains = reserve(vertices * width);
  changed = reserve(width);
  batch = reserve(4 * vertices);
  scratch = reserve(4 * vertices);
  layOutBound(vertices, neighbours, degrees);
  return reserve(0);
}

/** Once for each end of each edge. */
export function link(vertex: number, neighbour: number): void {
  flip(neighbours + vertex * width, neighbour);
}

/** For a target up to the layout's `deepest`. */
export function start(target: number): number {
  put(HEAD, TARGET, target);
  for (let vertex = 0; vertex < vertices; vertex++) flip(lefts, vertex);
  return expand(0, 0) ? FOUND : PAUSED;
}

export function run(subtreeIndex: number, budget: number): number {
  while (get(HEAD, WORK) < budget) {
    const depth = get(HEAD, DEPTH);
    const node = nodes + depth * NODE_BYTES;
    const left = lefts + depth * width;
    const end = get(node, END) - 1;
    if (end < get(node, FIRST)) {
      if (depth === 0) return REFUTED;
      put(HEAD, DEPTH, depth - 1);
      continue;
    }
    if (depth === SPLIT_DEPTH && get(HEAD, PASSED) > subtreeIndex) return AT_SPLIT;
    const vertex = get(branches, end);
    put(node, END, end);
    flip(left, vertex);
    if (depth === SPLIT_DEPTH && !passSubtree(subtreeIndex)) continue;
    undoTo(get(node, MOVES));
    subtract(left + width, left, neighbours + vertex * width, width);
    pushMove(vertex, -1, -1);
    put(HEAD, DEPTH, depth + 1);
    if (expand(depth + 1, end)) return FOUND;
  }
  return PAUSED;
}

/** Makes the node at `depth`, with its branches from `first` on. True if the moves have reached the target. */
function expand(depth: number, first: number): boolean {
  const node = nodes + depth * NODE_BYTES;
  const left = lefts + depth * width;
  reduce(left);
  const need = get(HEAD, TARGET) - get(HEAD, LENGTH);
  if (need <= 0) {
    writeAnswer();
    return true;
  }
  put(node, MOVES, get(HEAD, LENGTH));
  put(node, FIRST, first);
  put(node, END, first + findBranches(branches + 4 * first, left, need));
  return false;
}

/** Leaves no degree below 3, and all of them in `degrees`. */
function reduce(left: number): void {
  copy(changed, left, width);
  for (;;) {
    const count = listShared(batch, changed, left, width);
    if (count === 0) return;
    clear(changed, width);
    add(HEAD, WORK, count * (width + 32));
    for (let i = 0; i < count; i++) {
      const vertex = get(batch, i);
      const degree = countShared(neighbours + vertex * width, left, width);
      put(degrees, vertex, degree);
      if (degree <= 2 && has(left, vertex)) takeOrFold(left, vertex);
    }
  }
}

function takeOrFold(left: number, vertex: number): void {
  const degree = listShared(scratch, neighbours + vertex * width, left, width);
  const a = get(scratch, 0);
  const b = get(scratch, 1);
  flip(left, vertex);
  if (degree > 0) remove(left, a);
  if (degree === 2 && !has(neighbours + a * width, b)) {
    const gained = gains + get(HEAD, LENGTH) * width;
    intersect(gained, neighbours + a * width, left, width);
    subtract(gained, gained, neighbours + b * width, width);
    flipEdges(b, gained);
    if (!has(changed, b)) flip(changed, b);
    pushMove(vertex, a, b);
    return;
  }
  if (degree === 2) remove(left, b);
  pushMove(vertex, -1, -1);
}

function remove(left: number, vertex: number): void {
  flip(left, vertex);
  unite(changed, neighbours + vertex * width, width);
}

function flipEdges(vertex: number, row: number): void {
  const count = listShared(scratch, row, row, width);
  for (let i = 0; i < count; i++) {
    flip(neighbours + vertex * width, get(scratch, i));
    flip(neighbours + get(scratch, i) * width, vertex);
  }
}

function pushMove(vertex: number, gone: number, kept: number): void {
  const move = moves + get(HEAD, LENGTH) * MOVE_BYTES;
  put(move, VERTEX, vertex);
  put(move, GONE, gone);
  put(move, KEPT, kept);
  add(HEAD, LENGTH, 1);
}

function undoTo(count: number): void {
  for (let i = get(HEAD, LENGTH) - 1; i >= count; i--) {
    const kept = get(moves + i * MOVE_BYTES, KEPT);
    if (kept >= 0) flipEdges(kept, gains + i * width);
  }
  put(HEAD, LENGTH, count);
}

/** Unfolds the moves, last first. `changed` serves as the row of the vertices taken. */
function writeAnswer(): void {
  clear(changed, width);
  for (let i = get(HEAD, LENGTH) - 1; i >= 0; i--) {
    const move = moves + i * MOVE_BYTES;
    const kept = get(move, KEPT);
    flip(changed, get(move, kept >= 0 && has(changed, kept) ? GONE : VERTEX));
  }
  listShared(ANSWER, changed, changed, width);
}
