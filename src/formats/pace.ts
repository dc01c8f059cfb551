/** The PACE 2025 formats: dominating set, hitting set, and their solutions. */
import { LIMITS } from '../base/limits.js';
import { type Domain, domainFrom } from '../model/domain.js';
import { fewestValues, type Problem } from '../model/problem.js';
import { countMismatch, findHeader, nextDataLine, readVertex } from './header.js';
import { Scanner } from './scanner.js';

function tidy(vertices: number[]): Domain {
  vertices.sort((a, b) => a - b);
  return domainFrom(vertices.filter((vertex, i) => i === 0 || vertex !== vertices[i - 1]).slice());
}

/** x_i is the vertex that dominates vertex i. */
export function readDominatingSet(name: string, text: string): Problem {
  const scanner = new Scanner(name, [text]);
  const header = findHeader(scanner, 'p ds VERTICES EDGES', LIMITS.variables);
  const ends: number[] = [];
  while (nextDataLine(scanner)) {
    ends.push(readVertex(scanner, header), readVertex(scanner, header));
    scanner.endOfLine();
  }
  if (ends.length !== 2 * header.items) scanner.fail(countMismatch(header, ends.length / 2, 'edges'));

  // One flat list, sliced at the end: an array that grows by pushes would take several times its size.
  const start = new Int32Array(header.size + 2);
  for (const vertex of ends) start[vertex]++;
  for (let vertex = 1; vertex < start.length; vertex++) start[vertex] += start[vertex - 1];
  const neighbours = new Int32Array(ends.length);
  ends.forEach((vertex, i) => (neighbours[--start[vertex]] = ends[i ^ 1]));
  const domains: Domain[] = [];
  for (let vertex = 1; vertex <= header.size; vertex++) {
    const closed = [vertex];
    for (let i = start[vertex]; i < start[vertex + 1]; i++) closed.push(neighbours[i]);
    domains.push(tidy(closed));
  }
  return { ...fewestValues(domains, header.size), vertices: header.size };
}

/** x_i is the vertex that hits the i-th set. */
export function readHittingSet(name: string, text: string): Problem {
  const scanner = new Scanner(name, [text]);
  const header = findHeader(scanner, 'p hs VERTICES SETS', LIMITS.variables);
  const domains: Domain[] = [];
  while (nextDataLine(scanner)) {
    const set: number[] = [];
    while (scanner.hasWord()) set.push(readVertex(scanner, header));
    domains.push(tidy(set));
  }
  if (domains.length !== header.items) scanner.fail(countMismatch(header, domains.length, 'sets'));
  return { ...fewestValues(domains, header.size), vertices: header.size };
}

/** The size, then one vertex a line. */
export function readPaceSolution(name: string, text: string): number[] {
  const scanner = new Scanner(name, [text]);
  const numbers: number[] = [];
  while (nextDataLine(scanner)) {
    numbers.push(scanner.integer(numbers.length === 0 ? 'the size of the set' : 'a vertex number'));
    scanner.endOfLine();
  }
  if (numbers.length === 0) scanner.fail('the file is empty; expected the size of the set');
  const [size, ...vertices] = numbers;
  if (size !== vertices.length)
    scanner.fail(`the first line promises ${size} vertices, but the file has ${vertices.length}`);
  return vertices;
}
