/** The comments that make an exported formula decodable. docs/how-to/export.md defines them. */
import * as z from 'zod/mini';
import { quote } from '../base/errors.js';
import type { Header } from './header.js';
import type { Scanner } from './scanner.js';

const VERSION = 1;

const literals = z.array(z.int());
const value = z.union([z.int(), z.string()]);
const variableEntry = z.object({
  name: z.string(),
  values: z.array(value),
  le: z.optional(literals),
  any: z.optional(literals),
  counts: z.optional(z.literal(true)),
});
const usedEntry = z.object({ vars: z.array(z.string()), except: z.array(value) });

const wcnfEntry = z.object({
  variables: z.int().check(z.gte(0), z.lte(2 ** 30)),
  hard: z.int(),
  top: z.optional(z.string().check(z.regex(/^\d+$/))),
});

export type VariableEntry = z.infer<typeof variableEntry>;
export type UsedEntry = z.infer<typeof usedEntry>;

export class MapReader {
  readonly variables: VariableEntry[] = [];
  used?: UsedEntry;
  found: boolean = false;
  /** In a WCNF, the word that starts a hard clause. */
  hardMark?: string;

  constructor(private readonly scanner: Scanner) {}

  /** Returns what stands for the header in a WCNF, whose 2022 format has none. */
  readComment(): Header | undefined {
    const { scanner } = this;
    const keyword = scanner.word().length === 1 ? scanner.word() : '';
    if (keyword === 'nvalue-map') {
      const version = scanner.restOfLine();
      if (version !== String(VERSION)) scanner.fail(`map version ${quote(version)} needs a newer nvalue-sat`);
      this.found = true;
    } else if (this.found && keyword === 'used') {
      this.used = this.#entry(usedEntry);
    } else if (this.found && keyword === 'var') {
      const entry = this.#entry(variableEntry);
      const described = entry.le
        ? entry.le.length + 1
        : (entry.any?.length ?? (entry.counts ? entry.values.length : -1));
      if (described !== entry.values.length) scanner.fail('the literals of this entry do not match its "values"');
      this.variables.push(entry);
    } else if (this.found && keyword === 'wcnf') {
      const { variables, hard, top } = this.#entry(wcnfEntry);
      this.hardMark = top ?? 'h';
      return { size: variables, items: hard, line: scanner.line };
    }
    return undefined;
  }

  #entry<T>(schema: z.ZodMiniType<T>): T {
    try {
      return schema.parse(JSON.parse(this.scanner.restOfLine()));
    } catch {
      return this.scanner.fail('this entry of the variable map is damaged');
    }
  }
}
