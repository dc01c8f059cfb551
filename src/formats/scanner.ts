import { type ErrorCode, NValueError, quote } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';

const [TAB, LF, CR, SPACE, PLUS, MINUS, DIGIT_0, DIGIT_9] = [...'\t\n\r +-09'].map((c) => c.charCodeAt(0));

/** Space, tab, and what editors leave behind: CR, no-break space, a stray byte-order mark, DOS's end-of-file mark. */
function isBlank(code: number): boolean {
  return code === SPACE || code === TAB || code === CR || code === 0xa0 || code === 0xfeff || code === 0x1a;
}

/** Text from a file, quoted for a message, unless it has control characters or bytes that did not decode. */
export function shown(text: string): string {
  return /(?![\t\r\n])[\p{Cc}\ufffd]/u.test(text) ? 'bytes that are not text' : quote(text);
}

/** Whether lines end in CR alone, if the start of the text can tell. An LF at the very end is only an editor's. */
function linesEndInCr(start: string): boolean | undefined {
  const lf = start.indexOf('\n');
  if (lf >= 0 && lf < start.trimEnd().length) return false;
  if (/\r[^\r\n]/.test(start)) return true;
  return lf >= 0 ? false : undefined;
}

/**
 * Reads the line-based formats word by word, from text that may come in pieces. Lines end in LF or CRLF, and then any
 * other CR is a space; or they all end in CR.
 */
export class Scanner {
  line: number = 0;
  /** Whole lines only; `#rest` holds the start of the next one. */
  #text: string = '';
  #rest: string = '';
  #at: number = 0;
  #endsInCr: boolean | undefined;
  #waitingCr: boolean = false;
  readonly #chunks: Iterator<string>;

  constructor(
    readonly name: string,
    chunks: Iterable<string>,
  ) {
    this.#chunks = chunks[Symbol.iterator]();
  }

  /** Moves to the next line that is not blank, leaving the rest of this one unread. */
  nextLine(): boolean {
    do {
      if (this.line > 0) {
        this.#skipToEnd();
        this.#at++;
      }
      if (this.#at >= this.#text.length && !this.#refill()) return false;
      this.line++;
    } while (!this.hasWord());
    return true;
  }

  hasWord(): boolean {
    let code: number;
    while (isBlank((code = this.#text.charCodeAt(this.#at)))) this.#at++;
    return code !== LF;
  }

  /** The first character of the next word, in lower case. */
  peek(): string {
    return this.hasWord() ? this.#text[this.#at].toLowerCase() : '';
  }

  word(): string {
    this.hasWord();
    const start = this.#at;
    while (!this.#atWordEnd()) this.#at++;
    return this.#text.slice(start, this.#at);
  }

  restOfLine(): string {
    this.hasWord();
    const start = this.#at;
    this.#skipToEnd();
    return this.#text.slice(start, this.#at).trimEnd().replaceAll('\r', ' ');
  }

  integer(what: string): number {
    if (!this.hasWord()) this.fail(`expected ${what}, but the line ends`);
    const text = this.#text;
    const start = this.#at;
    const sign = text.charCodeAt(start);
    const digits = sign === MINUS || sign === PLUS ? start + 1 : start;
    let value = 0;
    let end = digits;
    for (let code: number; (code = text.charCodeAt(end)) >= DIGIT_0 && code <= DIGIT_9; end++) {
      value = value * 10 + (code - DIGIT_0);
    }
    this.#at = end;
    if (end > digits && this.#atWordEnd() && value <= Number.MAX_SAFE_INTEGER)
      return sign === MINUS ? 0 - value : value;
    this.#at = start;
    return this.fail(`expected ${what}, found ${shown(this.word())}`);
  }

  /** An integer that is not negative. */
  count(what: string): number {
    const value = this.integer(what);
    return value < 0 ? this.fail(`expected ${what}, found ${value}`) : value;
  }

  endOfLine(): void {
    if (this.hasWord()) this.fail(`expected the end of the line, found ${shown(this.word())}`);
  }

  get place(): string {
    return `${this.name}: line ${Math.max(this.line, 1)}`;
  }

  fail(cause: string, code: ErrorCode = 'input'): never {
    this.close();
    throw new NValueError(code, `${this.place}: ${cause}`);
  }

  /** Lets go of the file, where reading stops before its end. */
  close(): void {
    this.#chunks.return?.();
  }

  #atWordEnd(): boolean {
    const code = this.#text.charCodeAt(this.#at);
    return code === LF || isBlank(code);
  }

  #skipToEnd(): void {
    if (this.#text.charCodeAt(this.#at) === LF) return;
    const end = this.#text.indexOf('\n', this.#at);
    this.#at = end < 0 ? this.#text.length : end;
  }

  #refill(): boolean {
    this.#at = 0;
    for (let next = this.#chunks.next(); !next.done; next = this.#chunks.next()) {
      // A CR at the very end may be half of a CRLF, so it waits for the next piece.
      const waiting = this.#waitingCr ? '\r' : '';
      this.#waitingCr = next.value === '' ? this.#waitingCr : next.value.endsWith('\r');
      let chunk = (waiting + next.value).slice(0, this.#waitingCr ? -1 : undefined);
      if (this.#endsInCr === undefined) {
        this.#endsInCr = linesEndInCr(chunk);
        if (this.#endsInCr) [chunk, this.#rest] = [this.#rest + chunk, ''];
      }
      if (this.#endsInCr) chunk = chunk.replace(/\r\n?/g, '\n');
      const end = chunk.lastIndexOf('\n') + 1;
      if (end > 0) {
        [this.#text, this.#rest] = [this.#rest + chunk.slice(0, end), chunk.slice(end)];
        return true;
      }
      this.#rest += chunk;
      if (this.#rest.length > LIMITS.fileBytes) this.fail('the line is longer than 256 MiB', 'limit');
    }
    [this.#text, this.#rest] = [this.#rest && `${this.#rest}\n`, ''];
    return this.#text !== '';
  }
}
