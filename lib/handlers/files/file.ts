import { lazy } from '../../base/memoize.js';
import { type Sendable, sendable } from '../response/sendable.js';
import type { FileOptions } from './options.js';

const engine = lazy(() => require('./returned-file.js') as typeof import('./returned-file.js'));

/** The result of `file()`. Return it from a handler. */
// An interface, so that a user's declaration files can name it.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface FileResponse extends Sendable {}

/**
 * Sends a file when you return it from a handler. It supports `ETag`, `Last-Modified` and `Range`
 * requests. A missing file gives 404. Always set `root` if the name comes from the client.
 *
 * @example app.get('reports/:name', (ctx) => file(ctx.params.name, { root: 'reports', download: true }));
 */
export function file(name: string | URL, options: FileOptions = {}): FileResponse {
  return sendable('file(…)', engine().fileSender(name, options));
}
