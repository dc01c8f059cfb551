/** Results go to standard output; progress and warnings to standard error. */
import { once } from 'node:events';
import type { Progress } from '../api/options.js';

/** Work that ends sooner than this shows no progress. */
const QUIET_MS = 700;

/** As JSON would write it, so JSON keeps its meaning. */
function escaped(control: string): string {
  return `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Users' names and values must not act on the terminal, nor break a line. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex -- these are what is being escaped
  return text.replace(/[\x00-\x1f\x7f-\x9f]/g, escaped);
}

export class Terminal {
  #showing: boolean = false;
  #decoder?: InstanceType<typeof TextDecoder>;

  constructor() {
    // A full or closed standard error loses its notes, and must not lose the answer too.
    process.stderr.on('error', () => {});
  }

  /** Resolves once the reader is ready for more. A file or a pipe gets the data exactly. */
  async write(data: string | Uint8Array): Promise<void> {
    this.clearProgress();
    if (!process.stdout.write(process.stdout.isTTY ? this.#harmless(data) : data)) await once(process.stdout, 'drain');
  }

  #harmless(data: string | Uint8Array): string {
    const text = typeof data === 'string' ? data : (this.#decoder ??= new TextDecoder()).decode(data, { stream: true });
    return text.replace(/[^\t\n]+/g, printable);
  }

  print(lines: string | readonly string[]): Promise<void> {
    return this.write(`${typeof lines === 'string' ? lines : lines.join('\n')}\n`);
  }

  async flushed(): Promise<void> {
    for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write('', done));
  }

  note(message: string): void {
    this.clearProgress();
    process.stderr.write(`${printable(message)}\n`);
  }

  progress({ phase, elapsedMs, objective, bound, solutions, note }: Progress): void {
    if (note) this.note(note);
    if (!process.stderr.isTTY || elapsedMs < QUIET_MS) return;
    const parts = [`${phase} ${(elapsedMs / 1000).toFixed(1)} s`];
    if (objective !== undefined) parts.push(`best ${objective}`);
    if (solutions !== undefined) parts.push(`${solutions} found`);
    if (bound !== undefined) parts.push(`bound ${bound}`);
    process.stderr.write(`\r${parts.join(', ')}\x1b[K`);
    this.#showing = true;
  }

  clearProgress(): void {
    if (this.#showing) process.stderr.write('\r\x1b[K');
    this.#showing = false;
  }
}
