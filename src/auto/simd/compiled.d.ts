declare module '#nvalue-simd' {
  /** This folder's searches as a WebAssembly module, in base 64. scripts/build-simd.js writes it. */
  export const compiled: string;
}
