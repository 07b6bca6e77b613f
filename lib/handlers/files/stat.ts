import { type BigIntStats, stat } from 'node:fs';

const MISSING = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EINVAL'];
const OUT_OF_REACH = [...MISSING, 'EACCES', 'EPERM'];

interface Caller {
  resolve(stats: BigIntStats | undefined): void;
  reject(error: unknown): void;
}

/** For each path with a `stat` under way, those who have asked since it began. */
const waiting = new Map<string, Caller[]>();

/**
 * Handing a `stat` to the thread pool costs more than all the rest of a small file's request, so
 * those that come during one share the next. None gets an answer from before it asked.
 */
export function statIfThere(path: string): Promise<BigIntStats | undefined> {
  return new Promise((resolve, reject) => {
    const queue = waiting.get(path);
    if (queue) queue.push({ resolve, reject });
    else ask(path, [{ resolve, reject }]);
  });
}

/** By callback, which takes less CPU than `fs/promises`. */
function ask(path: string, callers: readonly Caller[]): void {
  const later: Caller[] = [];
  stat(path, { bigint: true }, (error, stats) => {
    if (later.length > 0) ask(path, later);
    else waiting.delete(path);
    for (const caller of callers) {
      if (error && !isOutOfReach(error)) caller.reject(error);
      else caller.resolve(error ? undefined : stats);
    }
  });
  waiting.set(path, later);
}

export function isMissing(error: unknown): boolean {
  return MISSING.includes((error as NodeJS.ErrnoException).code ?? '');
}

export function isOutOfReach(error: unknown): boolean {
  return OUT_OF_REACH.includes((error as NodeJS.ErrnoException).code ?? '');
}
