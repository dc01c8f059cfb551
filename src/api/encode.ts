import { EXPORT_FORMATS, type ExportFormat } from '../compile/settings.js';
import type { Size } from '../compile/size.js';
import type { EncodeRequest } from '../jobs/encode.js';
import type { Draft } from '../jobs/protocol.js';
import { NValueError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { checkOptions, ENCODING_OPTIONS, type EncodingOptions, type OptionTable } from './options.js';
import { compileSettings, problemRequest, refusePropagator } from './requests.js';
import { type Input, requireHeap, Run } from './run.js';
import { joinBytes } from '../formats/source.js';
import { systemFor } from '../hosts/platform.js';

export interface EncodeOptions extends EncodingOptions {
  format?: ExportFormat;
  /** Puts the pyramid's sums in an LP file's section of lazy constraints. */
  lazy?: boolean;
  /** The file to write. Without it, or `onData`, the result holds the text. */
  output?: string;
  /** Takes the bytes in pieces. A returned promise holds back the next piece. */
  onData?: (bytes: Uint8Array) => void | Promise<void>;
}

/** For a linear program, `clauses` counts its rows. */
export interface Encoded extends Size {
  text?: string;
}

export const ENCODE_OPTIONS = {
  output: { kind: 'text', help: 'The file to write; - is standard output (cnf-out/NAME.cnf by default)' },
  format: {
    kind: 'choice',
    choices: Object.keys(EXPORT_FORMATS),
    default: 'dimacs',
    help: 'What to write; wcnf-old has the "p wcnf" header',
  },
  lazy: { kind: 'flag', help: "In an LP file, list the pyramid's sums as lazy constraints (CPLEX, Gurobi)" },
  ...ENCODING_OPTIONS,
  onData: { kind: 'callback', help: '' },
} as const satisfies OptionTable;

/** V8's longest string. */
const LONGEST_TEXT = 2 ** 29 - 24;

/** Exports the formula, with the map that `decode` needs. */
export async function encode(input: Input, given: EncodeOptions = {}): Promise<Encoded> {
  const options = checkOptions(given, ENCODE_OPTIONS);
  const { output, onData, format = 'dimacs', lazy = false } = options;
  refusePropagator(options, 'encode', 'a propagator is not clauses');
  if (lazy && format !== 'lp') throw new NValueError('usage', '--lazy needs --format lp');
  return Run.with(options, async (run): Promise<Encoded> => {
    const request: EncodeRequest = {
      ...problemRequest(await run.input(input), options),
      ...compileSettings(options, format === 'lp' ? LIMITS.linearRows : LIMITS.encodeClauses),
      format,
      lazy,
      compact: true,
    };
    if (output !== undefined) {
      const system = systemFor('--output');
      system.refuseOverwrite(input, output);
      const write = (file: number, path: string): Promise<Size> => {
        const toFile: EncodeRequest & Draft = { ...request, file, path };
        return run.wholeJob('encode', toFile);
      };
      return system.writeWhole(output, write, undefined, run.signal);
    }
    const pieces: Uint8Array[] = [];
    let length = 0;
    const keep = (bytes: Uint8Array): void => {
      requireHeap((length += bytes.length));
      if (length > LONGEST_TEXT)
        throw new NValueError('limit', 'the text is longer than a string can be; give output or onData');
      pieces.push(bytes);
    };
    const take = onData ?? keep;
    const size = await run.wholeJob('encode', request, (event) =>
      event.type === 'stream' ? take(event.data as Uint8Array) : undefined,
    );
    return onData ? size : { ...size, text: new TextDecoder().decode(joinBytes(pieces)) };
  });
}
