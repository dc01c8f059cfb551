/** Cells of a wide table that are no prices: yes, no, and remarks. */
import { isNumber } from './numbers.js';

export const YES = /^(x|y|yes|true|ja|wahr|oui|vrai|sí|[*×•●✓✔☑✅]\ufe0f?)$/iu;
export const NO = /^(n|no|false|nein|falsch|non|faux|#?n\/a|na|[-–—])$/i;

export function isMark(text: string): boolean {
  return YES.test(text) || NO.test(text);
}

/** Words alone, and not all so short that they could be marks of the user's own. */
export function isRemarks(texts: readonly string[]): boolean {
  return (
    texts.every((text) => !/\d/.test(text) && !isNumber(text) && !YES.test(text)) &&
    texts.some((text) => text.trim().length > 3 && !NO.test(text))
  );
}
