import { basename, join, normalize, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import contentDisposition from 'content-disposition';
import type { Context } from 'koa';
import { checkKeys, wrongType } from '../../base/orion-error.js';
import { Forbidden, HttpError } from '../../http/http-error.js';
import { cacheControlFor } from './cache-control.js';
import { findFile } from './find-file.js';
import type { FileOptions } from './options.js';
import { contentTypeOf, type FileHeaders, sendFile } from './send-file.js';

const NotFound = HttpError.of(404);

/** Checks the arguments of `file` at once, so that a mistake is thrown from the line that made it. */
export function fileSender(
  given: string | URL,
  options: FileOptions,
): (ctx: Context) => Promise<void> {
  checkKeys(options, ['root', 'download', 'maxAge', 'immutable']);
  if (options.root === '') throw wrongType('root', 'a folder', options.root);
  const path = toPath("A file's name", given);
  const root = options.root === undefined ? undefined : resolve(toPath('root', options.root));
  const name = root === undefined ? resolve(path) : nameInside(root, path);
  const fileHeaders = fileHeadersOf(name, options);

  return async (ctx) => {
    // Prevents path traversal in code such as `file('uploads/' + ctx.params.name)`.
    if (root === undefined && path.split(/[/\\]/).includes('..')) {
      throw new Forbidden("A file's name may have '..' in it only with a root.");
    }
    const found = await findFile(root, name);
    const isSent = typeof found === 'object' && (await sendFile(ctx, found, fileHeaders));
    if (!isSent) throw new NotFound();
  };
}

function toPath(subject: string, given: unknown): string {
  if (given instanceof URL) return fileURLToPath(given);
  if (typeof given !== 'string') throw wrongType(subject, 'a string or a file URL', given);
  return given;
}

/** A path that leaves the root keeps its `..`, so it is not found. */
function nameInside(root: string, path: string): string {
  const rest = path.startsWith(join(root, sep)) ? path.slice(root.length) : path;
  return normalize(`./${rest}`).replaceAll(sep, '/');
}

function fileHeadersOf(name: string, options: FileOptions): FileHeaders {
  const { download = false } = options;
  if (typeof download !== 'boolean' && typeof download !== 'string') {
    throw wrongType('download', 'true or a file name', download);
  }
  const savedAs = (typeof download === 'string' && download) || basename(name);
  return {
    // Uploads are often stored under an id, so only the download name has an extension.
    type: contentTypeOf(name) ?? contentTypeOf(savedAs),
    cacheControl: cacheControlFor(options),
    disposition: download === false ? undefined : attachment(savedAs),
  };
}

/** By default the library sends `é` as a Latin-1 byte, which clients read in different ways. */
function attachment(name: string): string {
  const fallback = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '_');
  return contentDisposition(name.toWellFormed(), { fallback });
}
