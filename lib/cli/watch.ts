import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, statSync, watch } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { App } from './load.js';

const SOURCE_FILE = /(?<!\.d)\.[cm]?[jt]sx?$/;
const DEBOUNCE_MS = 100;

/**
 * Runs the command on each change. Each run is a new process, because modules cannot be unloaded.
 */
export function rerunOnChange(file: string, args: readonly string[]): Promise<never> {
  const watched = new Set<string>();
  const output = outputOf(args);
  let queue: Promise<unknown> = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  let child: ChildProcess | undefined;

  const run = (): Promise<unknown> => {
    const startedAt = Date.now();
    child = fork(process.argv[1] as string, args);
    child.on('message', (files) => {
      if (!Array.isArray(files)) return;
      const unwatched = (files as string[]).filter((path) => !watched.has(dirname(path)));
      unwatched.forEach(watchFolderOf);
      // A file may have changed after it was loaded and before its folder was watched.
      if (unwatched.some((path) => hasChangedSince(path, startedAt))) schedule();
    });
    return once(child, 'close');
  };
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void (queue = queue.then(run)), DEBOUNCE_MS);
  };
  // Watch the folder, because many editors save by replacing the file.
  const watchFolderOf = (path: string): void => {
    const folder = dirname(path);
    if (watched.has(folder) || !existsSync(folder)) return;
    watched.add(folder);
    watch(folder, (_, name) => {
      if (name && SOURCE_FILE.test(name) && resolve(folder, name) !== output) schedule();
    }).on('error', () => watched.delete(folder));
  };

  process.on('exit', () => child?.kill());
  watchFolderOf(resolve(file));
  queue = run();
  return new Promise(() => undefined);
}

/** The file that the command writes. It may be in a watched folder, and must not start another run. */
function outputOf(args: readonly string[]): string | undefined {
  const options = { out: { type: 'string', short: 'o' } } as const;
  const { out } = parseArgs({ args: [...args], options, strict: false }).values;
  return typeof out === 'string' ? resolve(out) : undefined;
}

function hasChangedSince(path: string, time: number): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  // A missing file counts only if its folder is now watched, so that it cannot cause a loop.
  return stats ? stats.ctimeMs >= time : existsSync(dirname(path));
}

/** Tells the watching process, if there is one, which files the routes came from. */
export async function reportFiles({ routes }: App): Promise<void> {
  if (process.send === undefined) return;
  const files = [...routes.table.map(({ file }) => file), ...Object.keys(require.cache)];
  const own = files.filter(
    (file) => !file.includes('node_modules') && !file.startsWith(dirname(__dirname)),
  );
  await new Promise((sent) => process.send?.([...new Set(own)], sent));
}
