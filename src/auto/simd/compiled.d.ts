declare module '#nvalue-kernel' {
  /** This folder's searches as a WebAssembly module, in base 64. scripts/build-kernel.js writes it. */
  export const compiled: string;
}
