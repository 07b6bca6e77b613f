import { realpathSync, statSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Mistake } from '../mistakes/mistake.js';
import { shortPath } from '../mistakes/source.js';
import type { Params } from '../route/fill.js';
import type { Target } from '../route/route.js';
import { lazy } from '../values/memo.js';

// On first use: one of its dependencies calls `eval` as it loads, which some apps forbid.
const sender = lazy(() => require('@koa/send') as typeof import('@koa/send'));

/** The glob that a `static` route adds to its path. */
export const FILE_PARAM = 'file';

export function staticTarget(folder: unknown, maxAge: number): Target {
  if (typeof folder !== 'string' && !(folder instanceof URL)) {
    throw new Mistake("static needs a folder: static('assets', { dir: 'public' }).");
  }
  const dir = resolve(folder instanceof URL ? fileURLToPath(folder) : folder);
  return {
    label: `static ${shortPath(dir)}`,
    subject: undefined,
    dir,
    async run(ctx, next) {
      const file = await findFile(dir, ctx.params as Params);
      if (file === undefined) return void (await next());
      const path = relative(dir, file).split(sep).map(encodeURIComponent).join('/');
      await sender().send(ctx, path, { root: dir, maxAge, gzip: false, brotli: false });
      if (ctx.fresh) ctx.status = 304;
    },
  };
}

/** The file to serve, unless it is missing, hidden, or reached through a link out of the folder. */
export async function findFile(dir: string, params: Params): Promise<string | undefined> {
  for (const file of candidates(dir, params)) {
    try {
      if (!(await stat(file)).isFile()) continue;
      return isPublic(await realpath(dir), await realpath(file)) ? file : undefined;
    } catch {
      return undefined;
    }
  }
  return undefined;
}

/** The same for `recognize`, which answers at once. */
export function hasFile(dir: string, params: Params): boolean {
  try {
    const file = candidates(dir, params).find((path) => statSync(path).isFile());
    return file !== undefined && isPublic(realpathSync(dir), realpathSync(file));
  } catch {
    return false;
  }
}

function candidates(dir: string, params: Params): string[] {
  const name = params[FILE_PARAM] ?? '';
  if (isHidden(name)) return [];
  return [join(dir, name), join(dir, name, 'index.html')];
}

function isPublic(dir: string, file: string): boolean {
  return file.startsWith(join(dir, sep)) && !isHidden(relative(dir, file));
}

/** Dotfiles, and `..` with them. */
function isHidden(path: string): boolean {
  return /(?:^|[/\\])\./.test(path);
}
