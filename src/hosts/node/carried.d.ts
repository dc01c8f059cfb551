/** Written by scripts/carried.js. */
declare module '#nvalue-carried' {
  export const packed: import('./assets.js').Carried;
}

declare module '#nvalue-carried-render' {
  export const packed: Record<'#nvalue-render', string>;
}
