/** Lists that say which of a table's columns means what. */
import { choose, field, h, select } from '../dom.js';
import { clipped } from '../words.js';
import { type Layout, numberIn } from './model.js';

type Role = 'item' | 'option' | 'cost' | 'weight' | 'size' | 'capacity' | 'apart';

export function pickers(headers: readonly string[], layout: Layout, onPick: (layout: Layout) => void): HTMLElement {
  const control = (
    label: string,
    input: HTMLInputElement | HTMLSelectElement,
    read: (text: string) => Layout,
  ): HTMLElement => {
    input.dataset.key = label;
    // Where nothing was guessed, the list of items shows the first header.
    // A pick redraws these controls, so the focus must first arrive where Tab is taking it.
    input.addEventListener('change', () =>
      setTimeout(() => onPick({ item: headers[0], ...layout, ...read(input.value) })),
    );
    return field(label, input);
  };
  const list = (
    label: string,
    choices: [string, string][],
    value: unknown,
    read: (text: string) => Layout,
  ): HTMLElement => {
    const input = select(choices);
    choose(input, String(value ?? ''));
    return control(label, input, read);
  };
  const column = (label: string, role: Role): HTMLElement => {
    const choices = headers.map((header): [string, string] => [header, clipped(header)]);
    if (role !== 'item') choices.unshift(['', '(none)']);
    return list(label, choices, layout[role], (text) => ({ [role]: text || undefined }));
  };
  const row = (label: string, role: Role): HTMLElement =>
    control(label, h('input', { value: layout[role] }), (text) => ({ [role]: text.trim() || undefined }));
  const number = (label: string, name: 'capacity' | 'maxOptions'): HTMLElement =>
    control(
      label,
      h('input', { type: 'number', min: 0, step: 'any', value: numberIn(String(layout[name])) }),
      (text) => ({
        [name]: numberIn(text),
      }),
    );

  const shapes: [string, string][] = [
    ['', 'a row an offer'],
    ['true', 'a column an option'],
  ];
  const marks: [string, string][] = [
    ['', '(work it out)'],
    ['point', 'point: 1.5'],
    ['comma', 'comma: 1,5'],
  ];
  const unset = { option: undefined, cost: undefined, weight: undefined, capacity: undefined, size: undefined };
  const { wide, size, capacity, maxOptions, decimalMark } = layout;
  return h(
    'fieldset',
    { class: 'pickers' },
    h('legend', {}, 'Columns'),
    h(
      'div',
      {},
      column('Item', 'item'),
      !wide && column('Option', 'option'),
      !wide && column('Price', 'cost'),
      wide ? row('Row of fees', 'weight') : column('Fee if used', 'weight'),
      column('Apart if they share', 'apart'),
      list('Shape', shapes, wide, (text) => ({ ...unset, wide: text ? true : undefined })),
    ),
    h(
      'details',
      { open: [size, capacity, maxOptions, decimalMark].some((value) => value !== undefined) },
      h('summary', { 'data-key': 'more' }, 'Capacities and more'),
      h(
        'div',
        {},
        wide ? row('Row of capacities', 'capacity') : column('Capacity', 'capacity'),
        number('Or one capacity', 'capacity'),
        column('Size', 'size'),
        number('Most options', 'maxOptions'),
        list('Decimal mark', marks, decimalMark, (text) => ({
          decimalMark: (text || undefined) as Layout['decimalMark'],
        })),
      ),
    ),
  );
}
