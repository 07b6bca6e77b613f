// An escape, or a run of characters that RFC 3986 does not allow raw in a path. The apostrophe is
// allowed there, but Koa's URL parser escapes it for some requests and not for others.
const UNSETTLED = /%[\da-f]{2}|[^\w\-.~!$&()*+,;=:@/%]+/gi;

/** Normalizes a path for matching: escapes are in upper case, and unsafe characters are escaped. */
export function canonicalPath(path: string): string {
  return path.replace(UNSETTLED, (text) =>
    text.startsWith('%')
      ? text.toUpperCase()
      : encodeURIComponent(text.toWellFormed()).replaceAll("'", '%27'),
  );
}

/**
 * Encodes a route's literal text as a request has it: `café` and `caf%c3%a9` become `caf%C3%A9`.
 */
export function encodeLiteral(text: string): string {
  return canonicalPath(text.replace(/%(?![\da-f]{2})/gi, '%25'));
}

/** Escapes every character, including letters and digits. */
export function escapeAll(text: string): string {
  return encodeURIComponent(text).replace(/%..|./g, (it) =>
    it.length > 1 ? it : `%${it.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function encodeParam(value: string): string {
  // Most values need no escape, and this test costs less than finding that out by encoding.
  return /[^\w.~-]/.test(value) ? encodeURIComponent(value) : value;
}

/** Decodes a param. Returns `undefined` if it has an invalid escape. */
export function decodeParam(raw: string): string | undefined {
  if (!raw.includes('%')) return raw;
  try {
    return decodeURIComponent(raw);
  } catch {
    return undefined;
  }
}

/** Collapses leading slashes, because browsers read `//host` and `/\host` as another site. */
export function collapseLeadingSlashes(url: string): string {
  return url.replace(/^[/\\]{2,}/, '/');
}

/** The path of a request's URL, normalized by `canonicalPath`. */
export function pathOf(url: string): string {
  return canonicalPath(url.replace(/^https?:\/\/[^/?#]*/i, '').replace(/[?#].*/s, ''));
}
