/**
 * A lower bound for graphs that need many colours without a large clique.
 *
 * A generalised Mycielski graph over a base H has layers of copies of H's vertices above H, and an apex joined to the
 * top layer. Each copy of v is joined to the copies of v's neighbours in the layer below. Starting from a clique, each
 * such step needs one more colour (Stiebitz's theorem), and so does any graph into which the result maps with its edges
 * kept, even if copies coincide. Over an arbitrary base that fails, so the base's own bound must be of this kind too.
 *
 * The search goes from the top: the layers lie at rising distances from the apex, and the base is a component of the
 * vertices at one distance.
 */
import { parameters } from '../../base/parameters.js';
import { largeClique } from '../../graph/clique.js';
import { areJoined, byDegree, edgeCount, type Graph, induced } from '../../graph/graph.js';
import { colourCount, greedyColouring } from './graph.js';

const P = parameters.colouring;

interface Effort {
  left: number;
}

/** The vertices that the apex reaches, nearest first, and by vertex its distance or -1. */
function reach(graph: Graph, apex: number): { reached: number[]; distances: Int32Array } {
  const distances = new Int32Array(graph.length).fill(-1);
  const reached = [apex];
  distances[apex] = 0;
  for (const v of reached) {
    for (const near of graph[v]) {
      if (distances[near] >= 0) continue;
      distances[near] = distances[v] + 1;
      reached.push(near);
    }
  }
  return { reached, distances };
}

/** Whether there is a layer at each distance between the base's and the apex. */
function hasLayers(graph: Graph, base: readonly number[], distances: Int32Array, effort: Effort): boolean {
  const level = distances[base[0]];
  let copies = new Map(base.map((v) => [v, v]));
  for (let distance = level - 1; distance > 0; distance--) {
    const above = new Map<number, number>();
    for (const v of base) {
      const below = graph[v].filter((near) => distances[near] === level).map((near) => copies.get(near)!);
      const fits = (copy: number): boolean => below.every((near) => areJoined(graph, copy, near));
      const copy = graph[below[0]].find((near) => distances[near] === distance && fits(near));
      effort.left -= graph[v].length + graph[below[0]].length;
      if (copy === undefined || effort.left < 0) return false;
      above.set(v, copy);
    }
    copies = above;
  }
  return true;
}

/** The components at each distance above 1. At 1 there would be no layer, and a clique would only give a clique. */
function* componentsOf(graph: Graph, reached: readonly number[], distances: Int32Array): Generator<number[]> {
  const seen = new Uint8Array(graph.length);
  for (const first of reached) {
    if (seen[first] || distances[first] < 2) continue;
    const component = [first];
    seen[first] = 1;
    for (const v of component) {
      for (const near of graph[v]) {
        if (seen[near] || distances[near] !== distances[first]) continue;
        seen[near] = 1;
        component.push(near);
      }
    }
    yield component;
  }
}

function search(graph: Graph, known: number, enough: number, effort: Effort): number {
  if (known >= enough) return known;
  let best = known;
  const apexes = graph.length <= P.allApexesUpTo ? graph.length : P.apexes;
  for (const apex of byDegree(graph).slice(0, apexes)) {
    if (best >= enough || effort.left < 0) break;
    const { reached, distances } = reach(graph, apex);
    effort.left -= 4 * edgeCount(graph);
    for (const vertices of componentsOf(graph, reached, distances)) {
      if (vertices.length < Math.max(best, 2) || !hasLayers(graph, vertices, distances, effort)) continue;
      const base = induced(graph, vertices);
      const most = Math.min(colourCount(greedyColouring(base)), enough - 1);
      effort.left -= graph.length;
      if (most < best) continue;
      best = Math.max(best, 1 + search(base, largeClique(base, most).length, most, effort));
      if (best >= enough) break;
    }
  }
  return best;
}

/** No less than `clique`, the size of one. It stops at `enough`. */
export function mycielskiBound(graph: Graph, clique: number, enough: number): number {
  return search(graph, clique, enough, { left: P.mycielskiWork * edgeCount(graph) });
}
