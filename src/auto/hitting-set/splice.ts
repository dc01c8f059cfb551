/**
 * Partition crossover (Whitley, Hains and Howe, 2009). Where a walk differs from a cover, the differences fall into
 * groups that share no set, apart from sets that the values common to both already meet. Each group can be taken over
 * alone. On a large sparse part a walk is nearly always better in one place and worse in another, and this keeps the
 * better.
 */
import type { Hypergraph } from './hypergraph.js';

/** Takes into `cover` each group that leaves no set open and costs no more. */
export function splice(graph: Hypergraph, cover: Uint8Array, chosen: Uint8Array): void {
  const { values, members, hits, costs, demands } = graph;
  const grouped = new Uint8Array(values);
  const seen = new Uint8Array(graph.sets);
  for (let root = 0; root < values; root++) {
    if (cover[root] === chosen[root] || grouped[root]) continue;
    const group = [root];
    grouped[root] = 1;
    let saving = 0;
    let closed = true;
    for (const value of group) {
      saving += cover[value] ? costs[value] : -costs[value];
      for (let h = hits.starts[value]; h < hits.starts[value + 1]; h++) {
        const set = hits.items[h];
        if (seen[set]) continue;
        seen[set] = 1;
        let common = 0;
        let walked = 0;
        for (let i = members.starts[set]; i < members.starts[set + 1]; i++) {
          common += chosen[members.items[i]] & cover[members.items[i]];
          walked += chosen[members.items[i]];
        }
        if (common >= demands[set]) continue;
        if (walked < demands[set]) closed = false;
        for (let i = members.starts[set]; i < members.starts[set + 1]; i++) {
          const other = members.items[i];
          if (cover[other] === chosen[other] || grouped[other]) continue;
          grouped[other] = 1;
          group.push(other);
        }
      }
    }
    if (!closed || saving < 0) continue;
    for (const value of group) cover[value] = chosen[value];
  }
}
