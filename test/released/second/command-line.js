import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const { deepEqual, equal, match } = assert;
const require = createRequire(import.meta.url);
const { bin } = require('nvalue-sat/package.json');
const command = join(dirname(require.resolve('nvalue-sat/package.json')), bin.nvalue);

/** Standard output. `line` is split at spaces, and `more` is not. */
function nvalue(line, { more = [], input, status = 0 } = {}) {
  const run = spawnSync(process.execPath, [command, ...line.split(' '), ...more], { input, encoding: 'utf8' });
  equal(run.status, status, `${line}: ${run.stderr}`);
  return run.stdout;
}
/** The last line of JSON. */
const json = (line, options) => JSON.parse(nvalue(`${line} --json`, options).trim().split('\n').at(-1));

// library.js and tables.js say why these are the optima.
const TABLE = '--item product --option shop --cost price --weight delivery';
const BOUGHT = 'product,shop,price\ncoffee,Roast,5.20\ntea,007,2.10\nmilk,007,1.60\n';

match(nvalue('solve priced.json'), /^OPTIMUM 6\.74\n/);
deepEqual(json('solve ranked.json').objectives, [2, 3.5]);
equal(nvalue(`solve offers.csv ${TABLE} --output csv`), BOUGHT);
equal(json('solve offers.csv --item product --option shop --cost price --max-options 2').objective, 8.75);
equal(json('solve wide.csv --item product --wide --weight delivery --capacity limit --size demand').objective, 13.4);
equal(json('solve services.csv --item service --size memory --capacity 64 --apart team').objective, 3);
equal(json('solve marked.csv --item product --option shop --cost price --decimal-mark point').objective, 1234);
equal(json(`count - --input-format csv ${TABLE} --at-most 13.4`, { input: readFileSync('offers.csv') }).count, 1);
equal(json(`check offers.csv offers.result.json ${TABLE}`).objective, 13.4);
equal(json(`propagate offers.csv ${TABLE} --at-most 1`).consistent, false);
equal(json(`nogoods offers.csv ${TABLE}`).objective, 13.4);
match(nvalue(`encode offers.csv ${TABLE} --format wcnf-old -o -`), /^p wcnf \d+ \d+ \d+$/m);
match(nvalue('decode offers.cnf offers.answer --output csv'), /^coffee,Roast\ntea,007\nmilk,007$/m);
nvalue('solve offers.csv', { status: 2 });

deepEqual(json('solve clash.json --explain').conflict, [1]);
equal(json('solve queens:4 --encoding lazy-pyramid --solver lab').objective, 2);
equal(json('propagate running-example.json --encoding pyramid-bc --cells').cells['M[1..5]'].max, 2);
equal(json('solve queens:4 --encoding occs-gcc --proof q.drup').proof.file, 'q.drup');

const MINIZINC = '--all --limit 0 --intermediate --free-search --random-seed 7 --statistics --time-limit 100000';
match(nvalue(`flatzinc lookup.fzn ${MINIZINC} --threads 1`), /^v = 4;\ny = [12];\n-{10}\n(%.*\n)*={10}$/m);
match(nvalue('register-minizinc --help'), /--remove/);
match(nvalue('completion'), /nvalue/);
