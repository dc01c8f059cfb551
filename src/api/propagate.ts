import { ENCODING_CHOICES, type EncodingChoice } from '../compile/settings.js';
import type { Propagation } from '../lab/propagate.js';
import { checkOptions, ENCODING_OPTIONS, type EncodingOptions, type OptionTable } from './options.js';
import { compileSettings, problemRequest } from './requests.js';
import { type Input, Run } from './run.js';

export interface PropagateOptions extends EncodingOptions {
  /** Such as `x3<=3`. */
  assume?: string | readonly string[];
  explain?: boolean;
  /** Adds the bounds of the pyramids' cells. */
  cells?: boolean;
}

export type ComparisonOptions = Omit<PropagateOptions, 'encoding'> & { encoding: readonly EncodingChoice[] };

export const PROPAGATE_OPTIONS = {
  assume: { kind: 'texts', help: "Narrow a domain first, with =, !=, <= or >=: 'x3<=3' (repeatable)" },
  explain: { kind: 'flag', help: 'Give the chain of reasons for each removal or failure' },
  cells: { kind: 'flag', help: "Give the bounds of the pyramids' cells, M and E" },
  ...ENCODING_OPTIONS,
  encoding: {
    kind: 'choices',
    choices: ENCODING_CHOICES,
    help: 'One encoding, or several side by side; auto is ladder, or lazy-pyramid on domains too wide for it',
  },
} as const satisfies OptionTable;

/** The domains after unit propagation. A list of encodings gives a list of outcomes. */
export function propagate(input: Input, options?: PropagateOptions): Promise<Propagation>;
export function propagate(input: Input, options: ComparisonOptions): Promise<Propagation[]>;
export async function propagate(
  input: Input,
  given: PropagateOptions | ComparisonOptions = {},
): Promise<Propagation | Propagation[]> {
  const { encoding: encodings = ['auto'], ...options } = checkOptions(given, PROPAGATE_OPTIONS);
  const outcomes = await Run.with(options, async (run) =>
    run.wholeJob('propagate', {
      ...problemRequest(await run.input(input), options),
      ...compileSettings(options),
      encodings: encodings as EncodingChoice[],
      assume: (options.assume as string[] | undefined) ?? [],
      explain: options.explain ?? false,
      cells: options.cells ?? false,
    }),
  );
  return Array.isArray(given.encoding) || outcomes.length > 1 ? outcomes : outcomes[0];
}
