import { realpathSync, statSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Context } from 'koa';
import { lazy } from '../../base/memoize.js';
import { OrionError } from '../../base/orion-error.js';
import { shortPath } from '../../base/source-location.js';
import { onThisSite } from '../../http/path-encoding.js';
import type { Params } from '../../route/fill.js';
import { mountPrefix } from '../../route/mount-prefix.js';
import {
  type MatchedRequest,
  type Route,
  takesEveryMethod,
  type Target,
} from '../../route/route.js';
import { owningBody } from '../respond.js';
import { ownBody } from '../streams.js';
import { isRespelled, plainSpelling, splitAtFile } from './file-url.js';

// On first use: one of its dependencies calls `eval` as it loads, which some apps forbid.
const sender = lazy(() => require('@koa/send') as typeof import('@koa/send'));

/** The glob that a `static` route adds to its path. */
export const FILE_PARAM = 'file';

export function staticTarget(folder: unknown, maxAge: number): Target {
  if (typeof folder !== 'string' && !(folder instanceof URL)) {
    throw new OrionError("static needs a folder: static('assets', { dir: 'public' }).");
  }
  const dir = resolve(folder instanceof URL ? fileURLToPath(folder) : folder);
  return {
    label: `static ${shortPath(dir)}`,
    subject: undefined,
    precheck: {
      accepts: async (request) => isServable(request, dir, await findFile(dir, request.params)),
      acceptsSync: (request) => isServable(request, dir, findFileSync(dir, request.params)),
      reason: 'there is no such file',
    },
    run: owningBody(async (ctx, next) => {
      const params = ctx.params as Params;
      const file = await findFile(dir, params);
      if (file === undefined) return void (await next());
      const name = params[FILE_PARAM] ?? '';
      const asked = splitAtFile(ctx.path, name);
      // Guards in other routers and middleware have seen only this spelling.
      if (isRespelled(asked, name)) return redirect(ctx, asked.folder + plainSpelling(name));
      const path = relative(dir, file).split(sep).map(encodeURIComponent).join('/');
      await sender().send(ctx, path, { root: dir, maxAge, gzip: false, brotli: false });
      await ownBody(ctx);
      if (ctx.fresh) ctx.status = 304;
    }),
  };
}

function redirect(ctx: Context, path: string): void {
  ctx.status = 301;
  ctx.redirect(
    onThisSite(mountPrefix(ctx.originalUrl, ctx.url, ctx.mountPath) + path + ctx.search),
  );
}

/** Not if an earlier route, which may be a guard, has the file's plain URL. */
function isServable(request: MatchedRequest, dir: string, file: string | undefined): boolean {
  if (file === undefined) return false;
  const name = request.params[FILE_PARAM] ?? '';
  const { written } = splitAtFile(request.path, name);
  const plain = plainSpelling(name);
  if (name !== '' && plain !== written && request.routesAhead(written, plain).length > 0) {
    return false;
  }
  if (file === join(dir, name)) return true;
  return !request.routesAhead(written, plainSpelling(`${name}/index.html`)).some(mayGuardIndex);
}

/** A route such as `get('docs/:page')` would fit any file in its folder, and guards none. */
function mayGuardIndex(route: Route): boolean {
  return (
    takesEveryMethod(route) || route.pattern.variants.some((it) => it.at(-1)?.kind !== 'param')
  );
}

/** The file to serve, unless it is missing, hidden, or reached through a link out of the folder. */
async function findFile(dir: string, params: Params): Promise<string | undefined> {
  for (const file of candidates(dir, params)) {
    try {
      if (!(await stat(file)).isFile()) continue;
      return isPublic(relative(dir, file), await realpath(dir), await realpath(file))
        ? file
        : undefined;
    } catch {
      return undefined;
    }
  }
  return undefined;
}

function findFileSync(dir: string, params: Params): string | undefined {
  try {
    const file = candidates(dir, params).find((path) => statSync(path).isFile());
    const isFound =
      file !== undefined &&
      isPublic(relative(dir, file), realpathSync.native(dir), realpathSync.native(file));
    return isFound ? file : undefined;
  } catch {
    return undefined;
  }
}

function candidates(dir: string, params: Params): string[] {
  const name = params[FILE_PARAM] ?? '';
  if (isHidden(name) || (sep === '\\' && name.includes(sep))) return [];
  return [join(dir, name), join(dir, name, 'index.html')];
}

function isPublic(name: string, realDir: string, realFile: string): boolean {
  const realName = relative(realDir, realFile);
  // A file system that ignores case would give the file a second URL.
  const differsInCase = realName !== name && realName.toLowerCase() === name.toLowerCase();
  return realFile.startsWith(join(realDir, sep)) && !isHidden(realName) && !differsInCase;
}

/** Dotfiles, and `..` with them. */
function isHidden(path: string): boolean {
  return /(?:^|[/\\])\./.test(path);
}
