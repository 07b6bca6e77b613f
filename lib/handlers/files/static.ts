import { posix, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Context, Next } from 'koa';
import { OrionError, wrongType } from '../../base/orion-error.js';
import { shortPath, type SourceLocation } from '../../base/source-location.js';
import { collapseLeadingSlashes, pathOf } from '../../http/path-encoding.js';
import type { Params } from '../../route/fill.js';
import { mountPrefix } from '../../route/mount-prefix.js';
import type { MatchedRequest, Target } from '../../route/route.js';
import { warn } from '../../route/warn.js';
import { withBodyHandling } from '../response/respond.js';
import { cacheControlFor } from './cache-control.js';
import { problemWithFolder } from './check-folder.js';
import {
  type Choice,
  chooseFile,
  chooseFileSync,
  type Folder,
  type SearchResult,
} from './choose-file.js';
import { canonicalFilePath, FILE_PARAM, isNonCanonical, splitAtFile } from './file-url.js';
import { isVisible } from './find-file.js';
import type { FolderOptions } from './options.js';
import { contentTypeOf, sendFile } from './send-file.js';

export { FILE_PARAM };

/** Where the precheck leaves what it has found. */
const CHECKED = Symbol('checked file');

interface Checked {
  readonly request: MatchedRequest;
  readonly choice: Choice;
}

export function staticTarget(options: Partial<FolderOptions>, source: SourceLocation): Target {
  const folder = folderOf(options);
  const cacheControl = cacheControlFor(options);
  let isFolderChecked = false;

  const accepts = async (request: MatchedRequest): Promise<boolean> => {
    if (accept(request, await chooseFile(folder, request))) return true;
    // This waits for the first miss, because a build may create the folder after start-up.
    if (!isFolderChecked) {
      isFolderChecked = true;
      const problem = await problemWithFolder(folder);
      if (problem) warn(request.ctx, `static at ${source.toString()} ${problem}`);
    }
    return false;
  };

  const send = async (ctx: Context, next: Next, choice: SearchResult): Promise<void> => {
    if (typeof choice !== 'object') return void (await next());
    const location = redirectLocation(ctx, choice);
    if (location !== undefined) return redirect(ctx, location);

    const { via, name, file, encoding } = choice;
    if (via === 'fallback') ctx.vary('Accept');
    if (folder.precompressed) ctx.vary('Accept-Encoding');
    const isSent = await sendFile(ctx, file, {
      type: contentTypeOf(name),
      // The fallback page links to the current assets, so browsers must always revalidate it.
      cacheControl: name === folder.fallback ? 'no-cache' : cacheControl,
      encoding,
    });
    if (!isSent) await next();
  };

  return {
    label: `static ${shortPath(folder.dir)}`,
    subject: undefined,
    precheck: {
      accepts,
      acceptsSync: (request) => typeof chooseFileSync(folder, request) === 'object',
      reason: 'there is no such file',
    },
    // Middleware may have built, removed or renamed the file since the precheck.
    run: withBodyHandling(async (ctx, next) => send(ctx, next, await chooseAgain(folder, ctx))),
    // Dispatch calls this if the route has no middleware, so that a request needs only one `stat`.
    handler: (ctx, next) => send(ctx, next, (ctx[CHECKED] as Checked).choice),
  };
}

function folderOf({ dir, precompressed = false, fallback }: Partial<FolderOptions>): Folder {
  if (typeof dir !== 'string' && !(dir instanceof URL)) {
    throw new OrionError("static needs a folder: static('assets', { dir: 'public' }).");
  }
  if (typeof precompressed !== 'boolean') {
    throw wrongType('precompressed', 'true or false', precompressed);
  }
  return {
    dir: resolve(dir instanceof URL ? fileURLToPath(dir) : dir),
    precompressed,
    fallback: fallback === undefined ? undefined : fallbackName(fallback),
  };
}

function fallbackName(given: unknown): string {
  const name = typeof given === 'string' ? posix.normalize(`./${given}`) : undefined;
  if (name !== undefined && isVisible(name) && !name.endsWith('/')) return name;
  throw wrongType('fallback', "the name of a file in the folder, such as 'index.html'", given);
}

function accept(request: MatchedRequest, choice: SearchResult): boolean {
  const { ctx } = request;
  // Without `Vary`, a cache could send this response to a browser that should get the fallback
  // page.
  if (choice === 'html not accepted') ctx.vary('Accept');
  if (typeof choice !== 'object') return false;
  ctx[CHECKED] = { request, choice } satisfies Checked;
  return true;
}

function chooseAgain(folder: Folder, ctx: Context): Promise<SearchResult> {
  const checked = ctx[CHECKED] as Checked | undefined;
  const request = checked?.request ?? { ctx, path: ctx.path, routesAhead: () => [] };
  return chooseFile(folder, { ...request, params: ctx.params as Params });
}

/**
 * The redirect location for a request that does not use the file's canonical URL, or lacks a
 * folder's trailing slash.
 */
function redirectLocation(ctx: Context, { via }: Choice): string | undefined {
  // The URL is a client-side route of the fallback page, so it is left unchanged.
  if (via === 'fallback') return undefined;
  const name = (ctx.params as Params)[FILE_PARAM] ?? '';
  const asked = splitAtFile(ctx.path, name);
  // Redirect, because guards in other routers and middleware have seen only the URL as it was sent.
  const respelled = isNonCanonical(asked, name)
    ? asked.folder + canonicalFilePath(name)
    : undefined;
  if (via === 'name' || !lacksSlash(ctx)) return respelled;
  return (respelled ?? ctx.path).replace(/\/?$/, '/');
}

function lacksSlash(ctx: Context): boolean {
  const original = pathOf(ctx.originalUrl);
  // Middleware that strips slashes would otherwise make a loop.
  if (original.endsWith('/')) return false;
  // A mount's own path is `/` inside it, whether or not it ends in a slash outside.
  return !ctx.path.endsWith('/') || (ctx.path === '/' && original === prefixOf(ctx));
}

function prefixOf(ctx: Context): string {
  return mountPrefix(ctx.originalUrl, ctx.url, ctx.mountPath);
}

function redirect(ctx: Context, path: string): void {
  ctx.status = 301;
  ctx.redirect(collapseLeadingSlashes(prefixOf(ctx) + path + ctx.search));
}
