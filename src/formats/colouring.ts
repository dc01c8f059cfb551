/** DIMACS graph colouring, as text or binary: the fewest colours for x1..xn, where the ends of an edge differ. */
import { at, grouped, NValueError } from '../base/errors.js';
import { LIMITS, within } from '../base/limits.js';
import { intervalOf } from '../model/domain.js';
import { type Constraint, fewestValues, type Problem } from '../model/problem.js';
import { countMismatch, findHeader, type Header, nextDataLine, readVertex } from './header.js';
import { Scanner, shown } from './scanner.js';

type Warn = (message: string) => void;

class Graph {
  readonly edges: Constraint[] = [];
  readonly #degrees: Int32Array;

  constructor(
    readonly name: string,
    readonly size: number,
    readonly warn: Warn,
  ) {
    this.#degrees = new Int32Array(size + 1);
  }

  add(u: number, v: number, place: string): void {
    if (u === v) return this.warn(`${this.name}: ${place}: the self-loop on vertex ${u} is dropped`);
    this.#degrees[u]++;
    this.#degrees[v]++;
    this.edges.push({ type: 'allDifferent', vars: [u - 1, v - 1], place, kind: 'edge' });
  }

  problem(): Problem {
    // A greedy colouring needs no more, so the optimum is within reach.
    const colours = 1 + this.#degrees.reduce((most, degree) => Math.max(most, degree));
    at(this.name, () => within(colours, LIMITS.domainSize, 'colours'));
    return fewestValues(new Array(this.size).fill(intervalOf(1, colours)), colours, this.edges);
  }
}

function findGraphHeader(scanner: Scanner): Header {
  return findHeader(scanner, 'p edge VERTICES EDGES', LIMITS.variables, ['edge', 'edges', 'col']);
}

/** Reads the lines after the header. `edge` is called with the scanner past each `e`. */
function readBody(scanner: Scanner, header: Header, warn: Warn, edge: () => void): void {
  let warned = false;
  while (nextDataLine(scanner)) {
    const keyword = scanner.word();
    if (keyword === 'e' || keyword === 'E') edge();
    else if (keyword === 'n' || keyword === 'N') {
      readVertex(scanner, header);
      if (!scanner.hasWord()) scanner.fail('expected a weight, but the line ends');
      const weight = scanner.word();
      if (!Number.isFinite(Number(weight))) scanner.fail(`expected a weight, found ${shown(weight)}`);
      scanner.endOfLine();
      if (!warned) warn(`${scanner.place}: the vertex weights ("n" lines) are ignored; each vertex gets one colour`);
      warned = true;
    } else scanner.fail(`expected an edge "e U V", found ${shown(keyword)}`);
  }
}

export function readColouring(name: string, text: string, warn: Warn): Problem {
  const scanner = new Scanner(name, [text]);
  const header = findGraphHeader(scanner);
  const graph = new Graph(name, header.size, warn);
  const seen = new Set<number>();
  let lines = 0;
  readBody(scanner, header, warn, () => {
    const u = readVertex(scanner, header);
    const v = readVertex(scanner, header);
    scanner.endOfLine();
    lines++;
    const key = Math.min(u, v) * (header.size + 1) + Math.max(u, v);
    if (seen.has(key)) return;
    seen.add(key);
    if (seen.size > LIMITS.edges) scanner.fail(`more than the limit of ${grouped(LIMITS.edges)} edges`, 'limit');
    graph.add(u, v, `line ${scanner.line}`);
  });
  // Published files list an edge once or twice, and count it once or twice.
  if (![lines, lines / 2, seen.size, graph.edges.length].includes(header.items)) {
    if (header.items !== 2 * seen.size || lines !== seen.size) scanner.fail(countMismatch(header, lines, 'edges'));
    warn(`${name}: ${countMismatch(header, lines, 'edges')}; taken as counting each edge twice`);
  }
  return graph.problem();
}

/** Row u of the matrix has a bit for each v from 1 to u, the highest bit first, and is padded to whole bytes. */
function rowBytes(u: number): number {
  return (u + 7) >> 3;
}

function forEachEdge(matrix: Uint8Array, size: number, visit: (u: number, v: number) => void): void {
  let row = 0;
  for (let u = 1; u <= size; u++) {
    for (let i = 0; i < rowBytes(u); i++) {
      const byte = matrix[row + i];
      if (byte === 0) continue;
      for (let bit = 0; bit < 8 && 8 * i + bit < u; bit++) if (byte & (0x80 >> bit)) visit(u, 8 * i + bit + 1);
    }
    row += rowBytes(u);
  }
}

/** `.col.b`: a line with the preamble's length in bytes, the preamble as text, and the lower half of the matrix. */
export function readBinaryColouring(name: string, bytes: Uint8Array, warn: Warn): Problem {
  const fail = (cause: string): never => {
    throw new NValueError('input', `${name}: damaged binary DIMACS graph: ${cause}`);
  };
  const decoder = new TextDecoder();
  const start = bytes.indexOf(0x0a) + 1;
  const end = start + Number(decoder.decode(bytes.subarray(0, start)));
  if (end > bytes.length) fail('it is cut short in its preamble');
  // The blank line stands for the length, so that lines keep their numbers.
  const scanner = new Scanner(name, [`\n${decoder.decode(bytes.subarray(start, end))}`]);
  const header = findGraphHeader(scanner);
  const matrix = bytes.subarray(end);
  let expected = 0;
  for (let u = 1; u <= header.size; u++) expected += rowBytes(u);
  if (matrix.length !== expected)
    fail(`${grouped(header.size)} vertices take ${grouped(expected)} bytes, but it has ${grouped(matrix.length)}`);
  readBody(scanner, header, warn, () => fail('its preamble lists an edge'));

  let edges = 0;
  let loops = 0;
  forEachEdge(matrix, header.size, (u, v) => {
    if (u === v) loops++;
    else edges++;
    if (edges > LIMITS.edges)
      throw new NValueError('limit', `${name}: more than the limit of ${grouped(LIMITS.edges)} edges`);
  });
  // The matrix is whole, so a header that counts each edge twice needs no warning here.
  const counts = [edges, edges + loops, 2 * edges, 2 * edges + loops, 2 * (edges + loops)];
  if (!counts.includes(header.items)) fail(countMismatch(header, edges + loops, 'edges'));
  const graph = new Graph(name, header.size, warn);
  forEachEdge(matrix, header.size, (u, v) => graph.add(u, v, `row ${u}`));
  return graph.problem();
}
