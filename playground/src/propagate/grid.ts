/** Variables by values under one encoding. It is one stop for Tab, and the arrow keys move within it. */
import type { Value } from 'nvalue-sat';
import { h, scroller } from '../dom.js';
import { STRENGTHS } from '../encodings.js';
import { clipped } from '../words.js';
import type { Outcome } from '../worker/propagate.js';

export const MARKS = {
  open: { sign: '○', words: 'possible' },
  fixed: { sign: '●', words: 'the only one left' },
  pruned: { sign: '×', words: 'removed by propagation' },
  assumed: { sign: '–', words: 'removed by you' },
};
type Mark = keyof typeof MARKS;

export interface Square {
  name: string;
  value: Value;
  mark: Mark;
}

/** As an explanation states it. */
export function removalOf({ name, value }: Pick<Square, 'name' | 'value'>): string {
  return `${name} ≠ ${value}`;
}

interface Settings {
  values: readonly Value[];
  /** The removal that is being explained. */
  explained?: string;
  onPress(square: Square, remove: boolean): void;
}

function markOf({ before, domains = before }: Outcome, name: string, value: Value): Mark {
  if (!before[name].includes(value)) return 'assumed';
  if (!domains[name].includes(value)) return 'pruned';
  return domains[name].length === 1 ? 'fixed' : 'open';
}

export function grid(outcome: Outcome, { values, explained, onPress }: Settings): HTMLElement {
  const { encoding, declared, consistent } = outcome;
  const names = Object.keys(declared);
  const buttons = names.map((name, row) =>
    values.map((value, column) => {
      if (!declared[name].includes(value)) return undefined;
      const square = { name, value, mark: markOf(outcome, name, value) };
      const { sign, words } = MARKS[square.mark];
      const attributes = {
        type: 'button',
        class: square.mark,
        tabindex: -1,
        'data-key': `${encoding} ${row} ${column}`,
        'aria-label': `${clipped(name)} = ${clipped(value)}: ${words}`,
        'aria-current': square.mark === 'pruned' && removalOf(square) === explained && 'true',
        onclick: (event: MouseEvent) => onPress(square, event.shiftKey),
        onkeydown: (event: KeyboardEvent) => {
          if (event.key === 'Delete' || event.key === 'Backspace') onPress(square, true);
          else move(event, row, column);
        },
        onfocus: (event: FocusEvent) => makeStop(event.target as HTMLElement),
      };
      return h('button', attributes, sign);
    }),
  );

  let stop: HTMLElement | undefined;
  function makeStop(button: HTMLElement | undefined): void {
    stop?.setAttribute('tabindex', '-1');
    stop = button;
    stop?.setAttribute('tabindex', '0');
  }
  /** Up and down go to the nearest value that the next variable has, so that every square can be reached. */
  function move(event: KeyboardEvent, row: number, column: number): void {
    const nearest = (line: (typeof buttons)[number] = []): HTMLElement | undefined =>
      [...line.keys()]
        .sort((a, b) => Math.abs(a - column) - Math.abs(b - column))
        .map((i) => line[i])
        .find(Boolean);
    const target = {
      ArrowLeft: () => buttons[row].slice(0, column).findLast(Boolean),
      ArrowRight: () => buttons[row].slice(column + 1).find(Boolean),
      ArrowUp: () => nearest(buttons[row - 1]),
      ArrowDown: () => nearest(buttons[row + 1]),
    }[event.key];
    if (!target) return;
    event.preventDefault();
    target()?.focus();
  }
  makeStop(buttons.flat().find(Boolean));

  const isWordy = values.some((value) => String(value).length > 3);
  const heads = values.map((value) => h('th', { scope: 'col' }, h('span', {}, clipped(value, 16))));
  const rows = names.map((name, row) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row', title: clipped(name) }, clipped(name, 16)),
      ...buttons[row].map((button) => h('td', {}, button)),
    ),
  );
  const table = h(
    'table',
    { role: 'grid', 'aria-label': encoding, class: `grid${isWordy ? ' wordy' : ''}${consistent ? '' : ' failed'}` },
    h('thead', {}, h('tr', {}, h('td'), ...heads)),
    h('tbody', {}, ...rows),
  );
  return h(
    'div',
    { class: 'card' },
    h('h2', {}, encoding, h('small', {}, STRENGTHS[encoding as keyof typeof STRENGTHS])),
    scroller(`Values under ${encoding}`, table),
  );
}
