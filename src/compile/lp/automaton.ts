/** An automaton as one unit of flow through its unrolled moves (Côté, Gendron and Rousseau). */
import type { Automaton } from '../../model/problem.js';
import type { LpInteger } from './integer.js';
import { fixed, type Linear, type Program, sum } from './program.js';

export function flowRows(program: Program, xs: readonly LpInteger[], { moves, finals }: Automaton): void {
  let arriving = new Map<number, Linear[]>([[0, [fixed(1)]]]);
  for (const x of xs) {
    const next = new Map<number, Linear[]>();
    const reading = new Map(x.values.map((value): [number, Linear[]] => [value, []]));
    for (const [state, inflow] of arriving) {
      const outflow = moves[state].flatMap(({ to, values }) =>
        values
          .filter((value) => reading.has(value))
          .map((value) => {
            const flow = program.column(`f${program.columns.length}`, 0, 1);
            if (next.get(to)?.push(flow) === undefined) next.set(to, [flow]);
            reading.get(value)!.push(flow);
            return flow;
          }),
      );
      program.require(sum(outflow), '=', sum(inflow));
    }
    for (const [value, flows] of reading) program.require(sum(flows), '=', x.eq(value));
    arriving = next;
  }
  program.require(sum([...new Set(finals)].flatMap((state) => arriving.get(state) ?? [])), '=', fixed(1));
}
