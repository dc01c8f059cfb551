import { availableParallelism } from 'node:os';
import type { Platform } from '../platform.js';
import { heapBytes } from './heap.js';
import { openInput } from './input.js';
import { processes } from './process.js';
import { startThread } from './thread.js';
import { refuseOverwrite, writeWhole } from './whole-file.js';

export const nodePlatform: Platform = {
  cores: availableParallelism(),
  sharedMemory: true,
  // Bun's heap has no limit of its own, and its figure is only what is in use.
  heapBytes: process.versions.bun ? undefined : heapBytes,
  parameters: () => process.env.NVALUE_PARAMETERS,
  startThread,
  processes,
  system: {
    open: openInput,
    refuseOverwrite,
    writeWhole,
    openWorkspace: async () => (await import('./workspace.js')).Workspace.open(),
  },
};
