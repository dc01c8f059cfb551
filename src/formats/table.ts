/** The input formats. A reader loads only when its format is met. */
import type { Problem } from '../model/problem.js';
import type { Layout } from './layout.js';

type Reader = (name: string, text: string, warn: (message: string) => void, layout: Layout) => Problem;

export interface InputFormat {
  /** Matches the first line that is neither blank nor a `c` comment. */
  opening?: RegExp;
  extensions: readonly string[];
  load: () => Promise<Reader>;
}

export const INPUT_FORMATS = {
  json: { opening: /^[{[]/, extensions: ['json'], load: async () => (await import('./json.js')).readJsonModel },
  gr: { opening: /^p\s+ds\b/i, extensions: ['gr'], load: async () => (await import('./pace.js')).readDominatingSet },
  hgr: { opening: /^p\s+hs\b/i, extensions: ['hgr'], load: async () => (await import('./pace.js')).readHittingSet },
  col: {
    opening: /^p\s+(edges?|col)\b/i,
    extensions: ['col'],
    load: async () => (await import('./colouring.js')).readColouring,
  },
  cnf: { opening: /^p\s+cnf\b/i, extensions: ['cnf', 'dimacs'], load: async () => (await import('./cnf.js')).readCnf },
  xcsp3: { opening: /^</, extensions: ['xml'], load: async () => (await import('./xcsp3/read.js')).readXcsp3 },
  csv: { extensions: ['csv', 'tsv'], load: async () => (await import('./csv/read.js')).readTable },
  scp: { extensions: ['scp'], load: async () => (await import('./set-cover.js')).readSetCover },
  fzn: {
    // A comment that is no table's header, or the start of an item. Lines of constraints pass for `c` comments.
    opening:
      /^(%(?!.*[,;]\S)|predicate\s+\w+\s*\(|array\s*\[1\s*\.\.|(var\b[^:;]*|int|bool|float|set\s+of\s+int)\s*:\s*\w+\s*(::|=|;)|solve\s*(::|satisfy|m..imize))/,
    extensions: ['fzn'],
    load: async () => (await import('./flatzinc/parse.js')).readFlatZinc,
  },
} satisfies Record<string, InputFormat>;

export type InputFormatName = keyof typeof INPUT_FORMATS;
