// minizinc/lib under the current MiniZinc, against its Gecode. Needs `npm ci --prefix test/minizinc`.
import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';
import { BY_DEFINITION, GLOBALS, MODELS, solutions, X } from '../support/minizinc.js';

const withGlobals = (text) => `include "globals.mzn";\n${text}`;

describe.skipIf(!existsSync(`${ROOT}/test/minizinc/node_modules`))('the current MiniZinc', () => {
  let minizinc, compile, solve;
  beforeAll(async () => {
    ({ minizinc } = await import('./wasm.js'));
    ({ compile, solve } = await import('./ours.js'));
  });

  /** Resolves to the predicates in the FlatZinc. */
  async function expectAsGecode(text) {
    const model = withGlobals(text);
    const compiled = await compile(model);
    const theirs = await minizinc(['--solver', 'gecode', '-G', 'std', '-a', 'm.mzn'], { files: { 'm.mzn': model } });
    expect(solutions(await solve(compiled, ['-a']))).toEqual(solutions(theirs));
    return compiled.fzn.match(/(?<=^constraint )\w+/gm);
  }

  it.each(GLOBALS)("keeps %s whole, with Gecode's solutions", async (global) => {
    const kinds = await expectAsGecode(`${X} constraint ${global};`);
    expect(kinds.filter((kind) => kind !== 'int_lin_eq')).toEqual([expect.stringMatching(/^(fzn|nvalue)_/)]);
  });

  it.each(['circuit', 'subcircuit'])("keeps a %s whole, with Gecode's solutions", async (name) => {
    expect(await expectAsGecode(`array[3..6] of var -1..9: x; constraint ${name}(x);`)).toEqual(['nvalue_circuit']);
  });

  it.each(Object.entries(MODELS))("has Gecode's solutions with %s", (_, text) => expectAsGecode(text));

  it.each(BY_DEFINITION)('has the solutions of the definition for $name', async ({ text, rows }) => {
    expect(solutions(await solve(await compile(withGlobals(text)), ['-a']))).toEqual(rows);
  });

  it('solves the example', async () => {
    const { stdout } = await solve(await compile(readFileSync(`${ROOT}/examples/suppliers.mzn`, 'utf8')), []);
    // MiniZinc 2.10 drops an enum's names from an output model that it writes to a file, whatever the solver.
    expect(stdout).toMatch(/^2 suppliers: (2\.\.3|\{Globex, Hooli\})\n-{10}\n={10}\n$/);
  });

  it.each([['array[1..3] of var 0.0..1.0: share; solve maximize min(share);', 'is a float variable']])(
    'is told why %s is refused',
    async (model, cause) => {
      await expect(solve(await compile(model), [])).rejects.toThrow(cause);
    },
  );
});
