// Everyday problems: `nvalue solve` against HiGHS and CP-SAT, one run at a time.
// A run that the log already has is not repeated; ours are, once the build changes. Delete the log to measure afresh.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { FAMILY_NAMES, select } from './everyday/instances.js';
import { openLog } from './everyday/log.js';
import { PEERS, printLosses, printTables, printTargets } from './everyday/report.js';
import { machine, median, scratchDirectory } from './measure.js';
import { cell, cpSat, highs, legend, ours, OURS, requireAgreement, run } from './run.js';

const { values, positionals } = parseArgs({
  options: {
    limit: { type: 'string', default: '30' },
    'peer-limit': { type: 'string' },
    seed: { type: 'string', default: '1' },
    log: { type: 'string', default: 'everyday.jsonl' },
    'ours-only': { type: 'boolean' },
  },
  allowPositionals: true,
});
const [limit, seed] = [values.limit, values.seed].map(Number);
// Where we are done within this, a peer that is not has lost already. Its time then counts as this, in its favour.
const peerLimit = Number(values['peer-limit'] ?? limit);
if (
  !(limit > 0 && peerLimit > 0) ||
  !Number.isInteger(seed) ||
  positionals.some((name) => !FAMILY_NAMES.includes(name.split('/')[0]))
) {
  console.error(
    'usage: npm run bench:everyday -- [FAMILY[/SIZE] ...] [--limit SECONDS] [--peer-limit SECONDS] [--seed N] [--log FILE] [--ours-only]',
  );
  console.error(`families: ${FAMILY_NAMES.join(' ')}`);
  process.exit(2);
}

const directory = scratchDirectory();
const log = openLog(values.log);
const digest = (parts) => createHash('sha256').update(parts.join()).digest('hex').slice(0, 12);
const build = digest(
  ['program.cjs', 'worker.cjs'].map((name) => readFileSync(join(import.meta.dirname, '../dist', name))),
);

function tinySeconds() {
  const file = join(directory, 'tiny.json');
  writeFileSync(file, JSON.stringify({ variables: { a: [1, 2], b: [2, 3] }, minimize: { nvalue: ['a', 'b'] } }));
  return median(Array.from({ length: 5 }, () => run(ours([file], limit), limit).seconds));
}

function measure(instance) {
  const key = (solver) => ({ instance: instance.name, seed, limit, solver });
  const own = log.once({ ...key(OURS), build }, () => run(ours(instance.args, limit), limit));
  const peers = Object.fromEntries(PEERS.map((name) => [name, log.find(key(name))]));
  if (instance.program && !values['ours-only'] && !Object.values(peers).every(Boolean)) {
    const file = join(directory, 'program.json');
    writeFileSync(file, JSON.stringify(instance.program()));
    const seconds = own.proved && own.seconds <= peerLimit ? peerLimit : limit;
    const solvers = {
      HiGHS: highs(file, seconds, ...(own.proved ? [] : ['--relaxation'])),
      'CP-SAT': cpSat(file, seconds),
    };
    for (const name of PEERS) peers[name] = log.once(key(name), () => run(solvers[name], seconds));
  }
  const runs = [own, ...Object.values(peers).filter(Boolean)];
  console.error(instance.name, runs.map(cell).join('  '));
  requireAgreement(instance.name, runs, instance.optimum);
  return { ...instance, own, peers };
}

if (log.earlier > 0) console.error(`going on from the ${log.earlier} runs in ${values.log}`);
const rows = (positionals.length > 0 ? positionals : FAMILY_NAMES)
  .flatMap((name) => select(name, directory, seed))
  .map(measure);
console.log(`${machine()}, seed ${seed}. ${legend(limit)}`);
printTables(rows);
printTargets(rows, log.once({ instance: 'tiny', build }, tinySeconds));
printLosses(rows);
