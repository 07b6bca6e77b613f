import { canonicalPath, decodeParam, encodeLiteral } from '../../http/path-encoding.js';

// A glob is decoded and a literal is not. So `/files/%70rivate/x` and `/files//private/x` name a
// file under `/files/private`, but bypass a guard on that path. To prevent this, each file has one
// canonical URL.

/** The glob that a `static` route adds to its path. */
export const FILE_PARAM = 'file';

/**
 * Matches empty segments, and escapes that no encoder produces (letters, digits, `-._` and
 * separators).
 */
const NON_CANONICAL = /%(?:2[D-F]|3\d|[46][1-9A-F]|[57][\dA]|5F)|\/\//i;

/** A URL path, split where the file's name begins. */
export interface FilePath {
  /** The part before the name, without a trailing slash. */
  readonly folder: string;
  /** The rest, as it was written. */
  readonly written: string;
}

/** `name` is the decoded end of `path`. */
export function splitAtFile(path: string, name: string): FilePath {
  let at = path.length;
  let missing = name === '' && !path.endsWith('/') ? 0 : name.length + 1;
  while (missing > 0 && at > 0) {
    const end = at;
    at = path.lastIndexOf('/', end - 1);
    missing -= (decodeParam(path.slice(at + 1, end)) ?? '').length + 1;
  }
  return { folder: path.slice(0, at), written: path.slice(at) };
}

/** A file's name, encoded like a route's literal, with a leading slash. */
export function canonicalFilePath(name: string): string {
  return encodeLiteral(`/${name}`.replace(/\/{2,}/g, '/').replaceAll('%', '%25'));
}

/**
 * Whether the URL differs from the canonical one. Ordinary escapes in the last segment are allowed,
 * as in `logo%402x.png`.
 */
export function isNonCanonical({ written }: FilePath, name: string): boolean {
  if (!written.includes('%') && !written.includes('//')) return false;
  const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));
  return (
    NON_CANONICAL.test(written) ||
    folderOf(canonicalPath(written)) !== folderOf(canonicalFilePath(name))
  );
}
