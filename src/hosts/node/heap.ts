/** The most that this thread's heap may hold. V8's own figure adds the young generation, which keeps nothing for long. */
export function heapBytes(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const megabytes = Number(/.*--max[-_]old[-_]space[-_]size=(\d+)/.exec(flags)?.[1]);
  return megabytes * 2 ** 20 || process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit;
}
