import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';

export const NVALUE = [process.execPath, join(import.meta.dirname, '../dist/cli.cjs')];

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const machine = () => `${cpus().length} cores of ${cpus()[0].model.trim()}, Node ${process.version}`;

export function scratchDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'nvalue-bench-'));
  process.on('exit', () => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** Returns the path, which the next model takes over. */
export function writeModel(directory, model) {
  const file = join(directory, 'model.json');
  writeFileSync(file, JSON.stringify(model));
  return file;
}

export function requirePrograms(packages) {
  const missing = Object.keys(packages).filter((program) => spawnSync('which', [program]).status !== 0);
  if (missing.length === 0) return;
  console.error(
    `This needs Debian's packages: apt-get install ${missing.map((program) => packages[program]).join(' ')}`,
  );
  process.exit(2);
}

/** From the last line that `time -f %M` writes. */
export const peakMegabytes = (stderr) => Number(stderr.trim().split('\n').pop()) * 1024e-6;

/** Wall time of the whole command, and its peak memory as GNU time tells it. */
export function timed(command) {
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync('time', ['-f', '%M', ...command], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (![0, 10, 20].includes(status)) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: peakMegabytes(stderr),
    stdout,
  };
}

/** Runs the commands in turn, several times over, so that a slow spell of the machine hits all alike. */
export function alternate(commands, rounds) {
  const runs = Array.from({ length: rounds }, () => commands.map(timed));
  return commands.map((_, i) => ({
    seconds: median(runs.map((round) => round[i].seconds)),
    megabytes: median(runs.map((round) => round[i].megabytes)),
    outputs: runs.map((round) => round[i].stdout),
  }));
}

export function printTable(header, rows) {
  console.log(
    ['', ...[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`), ''].join('\n'),
  );
}
