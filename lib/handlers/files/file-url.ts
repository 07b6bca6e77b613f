import { canonicalPath, decodeParam, encodeLiteral } from '../../http/path-encoding.js';

// A glob decodes what a literal does not, so `/files/%70rivate/x` and `/files//private/x` name a
// file under `/files/private` and yet miss a guard there. Hence each file has one plain URL.

/** The glob that a `static` route adds to its path. */
export const FILE_PARAM = 'file';

/** Escapes that no encoder makes (letters, digits, `-._` and separators), and empty segments. */
const NEEDLESS = /%(?:2[D-F]|3\d|[46][1-9A-F]|[57][\dA]|5F)|\/\//i;

/** A path that ends in a file's name, cut where that name begins. */
export interface FilePath {
  /** Up to the name's slash, and without it. */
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

/** A file's name as a route's literal would spell it, with a slash in front. */
export function plainSpelling(name: string): string {
  return encodeLiteral(`/${name}`.replace(/\/{2,}/g, '/').replaceAll('%', '%25'));
}

/** In the file's own name, an escape that encoders do make is let be: `logo%402x.png`. */
export function isRespelled({ written }: FilePath, name: string): boolean {
  if (!written.includes('%') && !written.includes('//')) return false;
  const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));
  return (
    NEEDLESS.test(written) || folderOf(canonicalPath(written)) !== folderOf(plainSpelling(name))
  );
}
