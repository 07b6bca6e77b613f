import { setImmediate } from 'node:timers/promises';
import { GCProfiler } from 'node:v8';

/** Microseconds of CPU since the last reading: user and system, on all of this process's threads. */
export function cpuMeter(): () => number {
  let last = 0;
  return () => {
    const { user, system } = process.cpuUsage();
    const used = user + system - last;
    last += used;
    return used;
  };
}

function memoryInUse(): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Bytes of heap and buffers that outlive a collection. */
export async function memoryHeld(): Promise<number> {
  // Buffers and files are let go only after the collection that finds them dead.
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc?.();
    await setImmediate();
  }
  return memoryInUse();
}

/** Bytes of heap and buffers allocated since the last reading, or -1 if a collection hid some. */
export function allocationMeter(): () => Promise<number> {
  let [last, collections] = [0, new GCProfiler()];
  collections.start();
  return async () => {
    const allocated = memoryInUse() - last;
    const collected = collections.stop().statistics.length > 0;
    last = await memoryHeld();
    collections = new GCProfiler();
    collections.start();
    return collected ? -1 : allocated;
  };
}
