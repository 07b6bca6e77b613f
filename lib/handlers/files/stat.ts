import { type BigIntStats, stat } from 'node:fs';

const MISSING = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL'];
const INACCESSIBLE = [...MISSING, 'EACCES', 'EPERM'];

interface Caller {
  resolve(stats: BigIntStats | undefined): void;
  reject(error: unknown): void;
}

/** For each path with a `stat` in progress, the callers that are waiting for the next one. */
const waiting = new Map<string, Caller[]>();

/**
 * A `stat` in the thread pool is the most expensive part of serving a small file. So all calls that
 * arrive during one `stat` share the next one. No caller gets a result that is older than its call.
 */
export function statIfExists(path: string): Promise<BigIntStats | undefined> {
  return new Promise((resolve, reject) => {
    const queue = waiting.get(path);
    if (queue) queue.push({ resolve, reject });
    else startStat(path, [{ resolve, reject }]);
  });
}

/** Uses the callback API, which needs less CPU than `fs/promises`. */
function startStat(path: string, callers: readonly Caller[]): void {
  const later: Caller[] = [];
  stat(path, { bigint: true }, (error, stats) => {
    if (later.length > 0) startStat(path, later);
    else waiting.delete(path);
    for (const caller of callers) {
      if (error && !isInaccessible(error)) caller.reject(error);
      else caller.resolve(error ? undefined : stats);
    }
  });
  waiting.set(path, later);
}

export function isMissing(error: unknown): boolean {
  return MISSING.includes((error as NodeJS.ErrnoException).code ?? '');
}

export function isInaccessible(error: unknown): boolean {
  return INACCESSIBLE.includes((error as NodeJS.ErrnoException).code ?? '');
}
