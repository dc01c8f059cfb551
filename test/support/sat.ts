// A naive unit propagator and a model enumerator, as oracles for the encodings.
import '../../src/hosts/node/install.js';
import { createCadical } from '../../src/solvers/cadical.js';

function clausesOf(cnf) {
  const clauses = [[]];
  for (const literal of cnf.literals()) {
    if (literal === 0) clauses.push([]);
    else clauses.at(-1).push(literal);
  }
  return clauses.slice(0, -1).map((clause) => [...new Set(clause)]);
}

/** The literals that follow by unit propagation, or null on a conflict. */
function unitPropagate(cnf) {
  const clauses = clausesOf(cnf);
  const holds = new Set();
  for (let changed = true; changed;) {
    changed = false;
    for (const clause of clauses) {
      if (clause.some((literal) => holds.has(literal))) continue;
      const open = clause.filter((literal) => !holds.has(-literal));
      if (open.length === 0) return null;
      if (open.length === 1) changed = !!holds.add(open[0]);
    }
  }
  return holds;
}

export function propagatedDomains(cnf, vars) {
  const holds = unitPropagate(cnf);
  return holds && vars.map((x) => x.values.filter((value) => !holds.has(-x.eq(value))));
}

/** Every solution over `vars`, as sorted strings. */
export async function allSolutions(cnf, vars) {
  const solver = await createCadical({ seed: 0, stopped: () => false });
  const found = [];
  for (let loaded = 0; ;) {
    solver.add(cnf.literals().subarray(loaded));
    loaded = cnf.literals().length;
    if (solver.solve([]) !== 'sat') break;
    const values = vars.map((x) => x.valueIn((variable) => solver.isTrue(variable)));
    found.push(values.join());
    cnf.addClause(vars.map((x, i) => -x.eq(values[i])));
  }
  solver.dispose();
  return found.sort();
}
