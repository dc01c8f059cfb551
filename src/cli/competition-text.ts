/** Answers as the PACE, XCSP3 and SAT competitions want them. */
import type { Result } from '../api/result.js';
import type { ErrorCode } from '../base/errors.js';
import type { Value } from '../model/model.js';
import type { Command } from './command.js';
import { printable } from './terminal.js';

type Answer = Omit<Result, 'stats'>;

export interface CompetitionStyle {
  status(answer: Answer): string[];
  solution(answer: Omit<Answer, 'status'>): string[];
}

/** A name or a string stays one word of XML text. */
function xmlWord(value: Value): string {
  return String(value).replace(/[^!-~]|[&<>]/gu, (c) => `&#${c.codePointAt(0)};`);
}

/**
 * The `s` line that the XCSP3 competition wants even of a run that fails, if `args` ask for its style. They are read
 * here, since the failure may be that they cannot be parsed.
 */
export function failureLine(
  args: readonly string[],
  commands: readonly Command[],
  code: ErrorCode,
): string | undefined {
  const row = commands.find(({ name }) => name === args[0])?.options.output;
  const flags = args.slice(0, args.includes('--') ? args.indexOf('--') : undefined);
  const words = flags.flatMap((word) => /^(--output)=(.*)$/.exec(word)?.slice(1) ?? word);
  const style = words.findLast((_, i) => words[i - 1] === '--output');
  if (row?.kind !== 'choice' || style !== 'xcsp3') return undefined;
  return code === 'unsupported' ? 's UNSUPPORTED' : 's UNKNOWN';
}

export const COMPETITIONS = {
  pace: {
    status: ({ status, used }) => (used ? [] : [`c ${status}`]),
    solution: ({ used }) => (used ? [used.length, ...used].map((value) => printable(String(value))) : []),
  },
  xcsp3: {
    status: ({ status }) => [`s ${status === 'OPTIMUM' ? 'OPTIMUM FOUND' : status}`],
    solution({ assignment, objective, objectives = [objective] }) {
      if (!assignment) return [];
      const [names, values] = [Object.keys(assignment), Object.values(assignment)].map((words) =>
        words.map(xmlWord).join(' '),
      );
      const cost = objective === undefined ? '' : ` cost="${objectives.join(' ')}"`;
      return [
        `v <instantiation type="solution"${cost}> <list> ${names} </list> <values> ${values} </values> </instantiation>`,
      ];
    },
  },
  dimacs: {
    status: ({ status }) => [`s ${status}`],
    solution({ assignment }) {
      if (!assignment) return [];
      const literals = [...Object.values(assignment).map((value, i) => (value ? i + 1 : -i - 1)), 0];
      return Array.from(
        { length: Math.ceil(literals.length / 10) },
        (_, i) => `v ${literals.slice(10 * i, 10 * i + 10).join(' ')}`,
      );
    },
  },
} satisfies Record<string, CompetitionStyle>;
