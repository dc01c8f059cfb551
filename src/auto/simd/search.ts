/** Runs the searches of this folder, as WebAssembly or as they are written, and shares their subtrees between threads. */
import { compiled } from '#nvalue-simd';
import type { Lists } from '../../graph/lists.js';
import type { Subtrees } from '../schedule/board.js';
import { ANSWER, AT_SPLIT, FOUND, PASSED, LENGTH, PAUSED, WORK } from './frame.js';
import { plainMemory } from './rows.js';
import * as dense from './dense-search.js';
import * as independent from './independent-search.js';

declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Record<string, unknown> };
};

const SEARCHES = { dense, independent };
type Name = keyof typeof SEARCHES;
type Calls = Pick<typeof dense, 'layOut' | 'link' | 'start' | 'run'>;

/** A search counts its work in units of which so many take a microsecond, and pauses after so many microseconds. */
const PACE = { unitsPerMicrosecond: 12_000, turn: 1000 } as const;
const PAGE_BYTES = 65_536;

/** A thread has one memory for each of these. A search that finds another's state there puts that aside first. */
export interface SearchModule {
  calls(name: Name): Calls;
  memory(bytes: number): Int32Array;
  putAside?(): void;
}

export const PLAIN: SearchModule = { calls: (name) => SEARCHES[name], memory: plainMemory };

let fastest: SearchModule | undefined;

/** The plain one where the host has no SIMD. */
export function fastestModule(): SearchModule {
  if (fastest) return fastest;
  const bytes = Uint8Array.from(atob(compiled), (character) => character.charCodeAt(0));
  if (!WebAssembly.validate(bytes)) return (fastest = PLAIN);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
  const memory = exports.memory as { buffer: ArrayBuffer; grow(pages: number): void };
  fastest = {
    calls: (name) =>
      Object.fromEntries(['layOut', 'link', 'start', 'run'].map((call) => [call, exports[`${name}_${call}`]])) as Calls,
    memory(least: number): Int32Array {
      const lacking = least - memory.buffer.byteLength;
      if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
      return new Int32Array(memory.buffer);
    },
  };
  return fastest;
}

export interface Question {
  name: Name;
  /** The arguments of the search's `layOut`. */
  sizes: [number, number];
  /** Each list's index and each of its items go to the search's `link`. */
  links: Lists;
  target: number;
}

export function ownSubtrees(): Subtrees {
  let claimed = 0;
  return { claim: () => claimed++, finish: (subtrees) => subtrees };
}

/** `shared` means that this thread found nothing, and that others are still at work. */
export type Reply = Int32Array | 'refuted' | 'shared';

export function* search(
  { name, sizes, links, target }: Question,
  subtrees: Subtrees = ownSubtrees(),
  searches: SearchModule = fastestModule(),
): Generator<number, Reply> {
  const calls = searches.calls(name);
  const length = calls.layOut(...sizes) / 4;
  let aside = new Int32Array(length);
  const putAside = (): void => void (aside = searches.memory(0).slice(0, length));
  const resume = (): Int32Array => {
    calls.layOut(...sizes);
    if (searches.putAside === putAside) return searches.memory(0);
    searches.putAside?.();
    searches.putAside = putAside;
    const memory = searches.memory(4 * length);
    memory.set(aside);
    return memory;
  };

  let words = resume();
  for (let list = 0; list + 1 < links.starts.length; list++) {
    for (let i = links.starts[list]; i < links.starts[list + 1]; i++) calls.link(list, links.items[i]);
  }
  let status = calls.start(target);
  let subtreeIndex = -1;
  let claims = 0;
  while (status === PAUSED || status === AT_SPLIT) {
    if (status === AT_SPLIT) {
      subtreeIndex = subtrees.claim();
      claims++;
    }
    status = calls.run(subtreeIndex, PACE.turn * PACE.unitsPerMicrosecond);
    if (status !== PAUSED) continue;
    const work = words[WORK];
    words[WORK] = 0;
    yield work / PACE.unitsPerMicrosecond;
    words = resume();
  }
  if (status === FOUND) return words.slice(ANSWER / 4, ANSWER / 4 + words[LENGTH]);
  // The last index may be for a subtree past the end.
  const searched = claims - Number(subtreeIndex >= words[PASSED]);
  return subtrees.finish(searched) === words[PASSED] ? 'refuted' : 'shared';
}
