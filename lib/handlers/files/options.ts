export interface CacheOptions {
  /** How long browsers may keep a file: milliseconds, or a duration such as `'30d'` or `'1y'`. */
  maxAge?: number | string;
  /** Tells browsers not to ask again within `maxAge`, even on a reload. */
  immutable?: boolean;
}

/** The options of `file`. */
export interface FileOptions extends CacheOptions {
  /** The folder that the name is in. What is outside it, or is a dotfile, is 404. */
  root?: string | URL;
  /** Has the browser save the file: under its own name, or under this one. */
  download?: boolean | string;
}

export interface FolderOptions extends CacheOptions {
  dir: string | URL;
  /** Sends `a.css.br` or `a.css.gz` for `a.css`, to a client that takes it. */
  precompressed?: boolean;
  /** The file in `dir` that answers for a missing one, where `Accept` names `text/html`. */
  fallback?: string;
}
