/** The one place where bytes become text. */
import { grouped, NValueError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { HEAP_BYTES, needRoom } from '../base/room.js';
import { systemCalls } from '../base/runtime.js';

/** A file that the host reads by its path, or contents already in memory under a name for messages. */
export interface Source {
  name: string;
  bytes?: Uint8Array;
}

const CHUNK = 1 << 20;

export function tooLarge(name: string, limit: number): NValueError {
  return new NValueError('limit', `${name}: the input is larger than the limit of ${grouped(limit / 2 ** 20)} MiB`);
}

export function* byteChunks({ name, bytes }: Source, limit: number): Generator<Uint8Array> {
  if (!bytes) return yield* systemCalls().read(name, CHUNK, limit);
  if (bytes.length > limit) throw tooLarge(name, limit);
  needRoom(HEAP_BYTES.character * bytes.length);
  for (let start = 0; start < bytes.length; start += CHUNK) yield bytes.subarray(start, start + CHUNK);
}

/** Every format starts with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** The text in pieces, with no byte-order mark. Bytes that are not UTF-8 (Latin-1 in a comment) become U+FFFD. */
export function* textChunks(source: Source, limit: number = Infinity): Generator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const chunk of byteChunks(source, limit)) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    yield decoder.decode(chunk, { stream: true });
  }
  if (decoder) yield decoder.decode();
}

export function readText(source: Source): string {
  return [...textChunks(source, LIMITS.fileBytes)].join('');
}

/**
 * For text whose every letter matters: `text` is what `readText` gave, and its lines that are not UTF-8 are read again
 * as Windows-1252, which is what Excel saves. Undefined if there are none.
 */
export function withLegacyLines(source: Source, text: string): string | undefined {
  if (!text.includes('\ufffd')) return undefined;
  const bytes = readBytes(source);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (hasMark || encodingOf(bytes) !== 'utf-8') return undefined;
  // Without `stream`, some versions of Node decode this as Latin-1, which has no euro sign.
  const legacy = new TextDecoder('windows-1252').decode(bytes, { stream: true }).split('\n');
  // A line with more good letters than bad is UTF-8 with a stray byte.
  const isLegacy = (line: string): boolean =>
    line.includes('\ufffd') && line.split('\ufffd').length >= line.split(/[\x80-\ufffc]/).length;
  const lines = text.split('\n');
  return lines.some(isLegacy) ? lines.map((line, i) => (isLegacy(line) ? legacy[i] : line)).join('\n') : undefined;
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((total, piece) => total + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

export function readBytes(source: Source): Uint8Array {
  return joinBytes([...byteChunks(source, LIMITS.fileBytes)]);
}

export function startOf(source: Source): Uint8Array {
  const [first = new Uint8Array(0)] = byteChunks(source, Infinity);
  return first;
}
