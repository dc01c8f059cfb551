/**
 * Reads the steps of a DRAT proof, as text or in binary. A binary step is `a` or `d`, its literals and a zero byte. A
 * literal is twice its variable, plus one if negated, in groups of seven bits from the lowest; a set eighth bit says
 * that another group follows. Text may also be FRAT, which is what CryptoMiniSat writes.
 */
import { NValueError, quote } from '../base/errors.js';
import { nextDataLine } from './header.js';
import { Scanner } from './scanner.js';
import { byteChunks, type Source, startOf, textChunks } from './source.js';

interface Step {
  deletion: boolean;
  literals: number[];
}

export interface ProofReader {
  steps: Iterable<Step>;
  /** Where the reading has got to, for a message. */
  place(): string;
}

const [ADD, DELETE] = [...'ad'].map((letter) => letter.charCodeAt(0));
/** Five groups of seven bits hold any literal of 32 bits. */
const LAST_GROUP_WEIGHT = 128 ** 4;

/** Text has zero bytes only as UTF-16, where a `d` at the start is followed by a zero and a blank. */
export function isBinaryProof(source: Source): boolean {
  const start = startOf(source);
  const utf16 = start[1] === 0 && start.length > 2 && start[2] <= 0x20;
  return (start[0] === ADD || (start[0] === DELETE && !utf16)) && start.includes(0);
}

export function readProof(source: Source): ProofReader {
  if (isBinaryProof(source)) return binaryReader(source.name, byteChunks(source, Infinity));
  const scanner = new Scanner(source.name, textChunks(source));
  return { steps: textSteps(scanner), place: () => scanner.place };
}

function* textSteps(scanner: Scanner): Generator<Step> {
  try {
    if (nextDataLine(scanner)) yield* scanner.peek() === 'o' ? fratSteps(scanner) : dratSteps(scanner);
  } finally {
    scanner.close();
  }
}

function* dratSteps(scanner: Scanner): Generator<Step> {
  let step: Step = { deletion: false, literals: [] };
  do {
    while (scanner.hasWord()) {
      if (step.literals.length === 0 && /[^-+\d]/.test(scanner.peek())) {
        const word = scanner.word();
        step.deletion = word.toLowerCase() === 'd';
        if (!step.deletion) scanner.fail(`expected a literal or "d" of a DRAT proof, found ${quote(word)}`);
        continue;
      }
      const literal = scanner.integer('a literal');
      if (literal !== 0) step.literals.push(literal);
      else {
        yield step;
        step = { deletion: false, literals: [] };
      }
    }
  } while (nextDataLine(scanner));
}

/**
 * A line is a letter, a clause's number, its literals, 0, and perhaps hints. Only additions and deletions count: the
 * formula comes from its own file, not from the `o` lines, and every lemma is checked without its hints.
 */
function* fratSteps(scanner: Scanner): Generator<Step> {
  do {
    const kind = scanner.word();
    if (!/^[oadfrt]$/.test(kind)) scanner.fail(`expected a step of a FRAT proof, found ${quote(kind)}`);
    if (kind !== 'a' && kind !== 'd') continue;
    scanner.count("a clause's number");
    const literals: number[] = [];
    for (let literal = scanner.integer('a literal'); literal !== 0; literal = scanner.integer('a literal'))
      literals.push(literal);
    yield { deletion: kind === 'd', literals };
  } while (nextDataLine(scanner));
}

function binaryReader(name: string, chunks: Iterable<Uint8Array>): ProofReader {
  let begun = 0;
  const place = (): string => `${name}: step ${begun}`;
  const fail = (cause: string): never => {
    throw new NValueError('input', `${place()}: ${cause}`);
  };
  function* steps(): Generator<Step> {
    let step: Step | undefined;
    let code = 0;
    let weight = 1;
    for (const chunk of chunks) {
      for (let i = 0; i < chunk.length; i++) {
        const byte = chunk[i];
        if (!step) {
          begun++;
          if (byte !== ADD && byte !== DELETE) fail(`expected "a" or "d" of a binary DRAT proof, found byte ${byte}`);
          step = { deletion: byte === DELETE, literals: [] };
          continue;
        }
        code += (byte & 127) * weight;
        if (byte > 127) {
          if (weight === LAST_GROUP_WEIGHT) fail('a literal is longer than five bytes');
          weight *= 128;
          continue;
        }
        if (code === 1) fail('expected a literal, found -0');
        if (code > 0) step.literals.push(code % 2 ? (1 - code) / 2 : code / 2);
        else {
          yield step;
          step = undefined;
        }
        code = 0;
        weight = 1;
      }
    }
  }
  return { steps: steps(), place };
}
