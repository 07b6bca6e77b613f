export interface CacheOptions {
  /**
   * How long browsers may cache a file: milliseconds, or a duration such as `'30d'` or `'1y'`. The
   * default is 0.
   */
  maxAge?: number | string;
  /**
   * Tells browsers not to revalidate the file within `maxAge`, even on a reload. The default is
   * `false`.
   */
  immutable?: boolean;
}

/** The options of `file`. */
export interface FileOptions extends CacheOptions {
  /** The folder that the name is relative to. Dotfiles and files outside this folder give 404. */
  root?: string | URL;
  /**
   * Makes the browser save the file. Pass `true` to keep the file's name, or a string to rename it.
   * The default is `false`.
   */
  download?: boolean | string;
}

export interface FolderOptions extends CacheOptions {
  /** The folder to serve. A relative path starts from the working directory. */
  dir: string | URL;
  /**
   * Sends `a.css.br` or `a.css.gz` instead of `a.css` if the client accepts that encoding. The
   * default is `false`.
   */
  precompressed?: boolean;
  /**
   * A file in `dir`, such as `'index.html'`, to send when the requested file is missing and
   * `Accept` lists `text/html`. Use it for single-page apps.
   */
  fallback?: string;
}
