import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { checkKeys, wrongType } from '../../base/orion-error.js';
import { sizeOf } from '../../base/size.js';

/**
 * Makes an endpoint write uploaded files to temporary files, so that they take no memory.
 *
 * @example
 * endpoint({ params: { form: z.object({ video: z.file() }) }, uploads: { limit: '2gb' }, call });
 */
export interface UploadOptions {
  /**
   * The largest total size of the files in one request: bytes, or a size such as `'2gb'`.
   * `bodyLimit` applies to the other fields.
   */
  limit: number | string;
  /**
   * The folder for the temporary files. It is created if it is missing. The default is the system's
   * temporary folder. `keepFile` avoids a copy only within one file system.
   */
  dir?: string;
}

/** `UploadOptions`, checked. */
export interface UploadRules {
  /** In bytes. */
  readonly limit: number;
  /** An absolute path. */
  readonly dir: string;
}

export function uploadRulesOf(options: unknown): UploadRules {
  checkKeys(options, ['limit', 'dir'], 'uploads option');
  const { limit, dir = tmpdir() } = options as Record<string, unknown>;
  if (typeof dir !== 'string' || dir === '') throw wrongType('uploads.dir', "a folder's path", dir);
  return { limit: sizeOf(limit, 'uploads.limit'), dir: resolve(dir) };
}
