import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { realpath, rm } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Two processes in one PGlite folder would corrupt it. The lock is a listening socket.
 * Unlike a lock file, it is released even if the process is killed.
 */
export async function lockFolder(folder: string): Promise<() => void> {
  const name = `todo-${createHash('sha256')
    .update(await realpath(folder))
    .digest('hex')
    .slice(0, 16)}`;
  const isWindows = process.platform === 'win32';
  const address = join(isWindows ? '\\\\.\\pipe' : tmpdir(), name);

  const probe = connect(address);
  const held = await once(probe, 'connect').then(
    () => true,
    () => false,
  );
  probe.destroy();
  if (held) throw new Error(`${folder} is in use by another process. Stop it, or set DATA_DIR.`);

  if (!isWindows) await rm(address, { force: true });
  const lock = createServer((socket) => socket.destroy())
    .listen(address)
    .unref();
  await once(lock, 'listening');
  return () => void lock.close();
}
