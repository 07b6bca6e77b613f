import { lazy } from '../../base/memoize.js';
import { type Sendable, sendable } from '../response/sendable.js';
import type { FileOptions } from './options.js';

const engine = lazy(() => require('./returned-file.js') as typeof import('./returned-file.js'));

/** What `file` makes, for a handler to return. */
// An interface, so that a user's declaration files can name it.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface FileResponse extends Sendable {}

/**
 * A file for a handler to return, sent with validators and ranges. A missing one is 404.
 * Give `root` whenever the client has a say in the name.
 *
 * @example app.get('reports/:name', (ctx) => file(ctx.params.name, { root: 'reports', download: true }));
 */
export function file(name: string | URL, options: FileOptions = {}): FileResponse {
  return sendable('file(…)', engine().fileSender(name, options));
}
