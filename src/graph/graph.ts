import { rank } from '../../encodings/sorted.js';

/** By vertex, its neighbours in ascending order. */
export type Graph = readonly (readonly number[])[];

export function edgeCount(graph: Graph): number {
  return graph.reduce((total, { length }) => total + length, 0) / 2;
}

export function areJoined(graph: Graph, a: number, b: number): boolean {
  return graph[a][rank(graph[a], b)] === b;
}

/** The graph on `vertices`, numbered by their places there. */
export function induced(graph: Graph, vertices: readonly number[]): Graph {
  const places = new Int32Array(graph.length).fill(-1);
  vertices.forEach((v, place) => (places[v] = place));
  const lists = vertices.map((): number[] => []);
  vertices.forEach((v, place) => {
    for (const near of graph[v]) if (places[near] >= 0) lists[places[near]].push(place);
  });
  return lists;
}

/** The vertices, those with the most neighbours first. */
export function byDegree(graph: Graph): number[] {
  return [...graph.keys()].sort((a, b) => graph[b].length - graph[a].length);
}
