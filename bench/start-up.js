// Tiny solves beside bare Node, in turns. NVALUE_BASELINE may name another built checkout, to run beside this one.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { machine, median, NVALUE, printTable, scratchDirectory } from './measure.js';

const ROUNDS = Number(process.argv[2] ?? 21);
const example = (name) => join(import.meta.dirname, '../examples', name);
const graph = join(scratchDirectory(), 'path.gr');
writeFileSync(graph, 'p ds 3 2\n1 2\n2 3\n');

const INPUTS = {
  'JSON, the running example': [example('running-example.json')],
  'PACE, a path': [graph],
  'colouring, exams': [example('exams.col')],
  'CSV, groceries': [example('groceries.csv'), '--item=product', '--option=shop', '--cost=price', '--weight=delivery'],
};
const { NVALUE_BASELINE: baseline } = process.env;
const programs = [NVALUE, ...(baseline ? [[process.execPath, join(baseline, 'dist/cli.cjs')]] : [])];

function milliseconds([program, ...args]) {
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args);
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  return performance.now() - start;
}

const rows = Object.entries(INPUTS).map(([name, args]) => {
  const commands = [[process.execPath, '-e', '0'], ...programs.map((program) => [...program, 'solve', ...args])];
  const rounds = Array.from({ length: ROUNDS }, () => commands.map(milliseconds));
  const times = commands.map((_, i) => rounds.map((round) => round[i]));
  const [bare, ...solves] = times.map((each) => [Math.min(...each), median(each)]);
  const ratios = (solve) => solve.map((time, i) => (time / bare[i]).toFixed(2)).join(' / ');
  const shown = (pair) => pair.map((time) => time.toFixed(0)).join(' / ');
  return [name, shown(bare), ...solves.flatMap((solve) => [shown(solve), ratios(solve)])];
});
console.log(`${machine()}. The least / the median of ${ROUNDS} runs.`);
if (process.env.NODE_EXTRA_CA_CERTS) console.log('NODE_EXTRA_CA_CERTS is set, which adds to every start of Node.');
printTable(['input', '`node -e 0`, ms', 'ours, ms', 'ratio', ...(baseline ? ['baseline, ms', 'ratio'] : [])], rows);
