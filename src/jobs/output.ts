import { fileError } from '../base/errors.js';
import { watchRoom } from '../base/room.js';
import { systemCalls } from '../base/runtime.js';
import type { Host } from './host.js';

const utf8 = new TextEncoder();

/** A job's bulk output: straight to a file that the main thread has opened, or else as a stream to that thread. */
export class Output {
  constructor(
    private readonly host: Host,
    private readonly file?: number,
  ) {}

  bytes(bytes: Uint8Array): void {
    if (this.file === undefined) {
      const copy = new Uint8Array(bytes);
      return this.host.stream(copy, [copy.buffer]);
    }
    // A job that started afresh would write this twice.
    watchRoom(undefined);
    try {
      systemCalls().write(this.file, bytes);
    } catch (error) {
      throw fileError('write', 'the output', error);
    }
  }

  lines(pieces: Iterable<string>): void {
    let text = '';
    for (const piece of pieces) {
      if ((text += piece).length < 1 << 16) continue;
      this.bytes(utf8.encode(text));
      text = '';
    }
    this.bytes(utf8.encode(text));
  }
}
