// Solves one file through the library, and prints the answer with the seconds from the process's start to the first solution.
// Usage: node bench/watch.js FILE SECONDS [SEED]
import { NValueError, solve } from '../dist/index.js';

const [file, limit, seed] = process.argv.slice(2);
let firstSolution;
const found = () => (firstSolution ??= performance.now() / 1000);

try {
  const { status, assignment, objective, bound } = await solve(file, {
    timeout: Number(limit),
    seed: seed ? Number(seed) : undefined,
    onProgress: (progress) => progress.objective !== undefined && found(),
  });
  if (assignment) found();
  console.log(JSON.stringify({ status, objective, bound, firstSolution }));
} catch (error) {
  if (!(error instanceof NValueError) || error.code === 'internal') throw error;
  console.error(error.message);
  process.exitCode = 2;
}
