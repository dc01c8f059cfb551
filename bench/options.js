// The command line that the benchmarks share: a limit, a seed, and names that select a subset.
import { basename } from 'node:path';
import { parseArgs } from 'node:util';

export function quit(message) {
  console.error(message);
  process.exit(2);
}

const isPositive = (value) => value > 0;
const isWhole = (value) => Number.isInteger(value) && value >= 0;

export const seconds = (usual) => ({ shown: 'SECONDS', usual, parse: Number, allows: isPositive });
export const count = (usual) => ({ shown: 'N', usual, parse: Number, allows: (n) => isWhole(n) && n > 0 });
export const seed = (usual) => ({ shown: 'N', usual, parse: Number, allows: isWhole });
export const flag = { usual: false };

export const oneOf = (words, usual) => ({
  shown: words.join('|'),
  usual,
  parse: String,
  allows: (word) => words.includes(word),
});

export const someOf = (words) => ({
  shown: words.join(','),
  usual: words,
  parse: (text) => text.split(','),
  allows: (list) => list.every((word) => words.includes(word)),
});

/** The value of each option, and as `chosen` those of `names` that were given, or all if none was. */
export function readOptions(names, options) {
  const entries = Object.entries(options);
  const flags = entries.map(([name, { shown }]) => (shown ? `[--${name} ${shown}]` : `[--${name}]`));
  const usage = `usage: node bench/${basename(process.argv[1])} [NAME ...] ${flags.join(' ')}\nnames: ${names.join(' ')}`;
  let given;
  try {
    const types = entries.map(([name, { shown }]) => [name, { type: shown ? 'string' : 'boolean' }]);
    given = parseArgs({ options: Object.fromEntries(types), allowPositionals: true });
  } catch {
    quit(usage);
  }
  const { values, positionals } = given;
  if (!positionals.every((name) => names.includes(name))) quit(usage);
  const read = ([name, { usual, parse = Boolean, allows = Boolean }]) => {
    if (values[name] === undefined) return [name, usual];
    return allows(parse(values[name])) ? [name, parse(values[name])] : quit(usage);
  };
  return { ...Object.fromEntries(entries.map(read)), chosen: positionals.length > 0 ? positionals : names };
}
