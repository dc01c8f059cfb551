/** Cells of a wide table that say yes or no. */
export const YES = /^(x|y|yes|true|ja|wahr|oui|vrai|sí|[*×•●✓✔☑✅]\ufe0f?)$/iu;
export const NO = /^(n|no|false|nein|falsch|non|faux|#?n\/a|na|[-–—])$/i;

export function isMark(text: string): boolean {
  return YES.test(text) || NO.test(text);
}
