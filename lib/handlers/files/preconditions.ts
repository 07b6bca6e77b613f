import type { IncomingHttpHeaders } from 'node:http';

// The `fresh` package is not used: it supports only two of the five conditional headers, and lets
// `Cache-Control` override them.

export interface Validators {
  readonly etag: string;
  readonly lastModified: string;
  /**
   * The latest `Last-Modified` date that was sent with different content. Dates up to this one
   * cannot show that a client's copy is current.
   */
  readonly supersededDate: number;
}

const ENTITY_TAG = /(?:W\/)?"[^"]*"/g;
const GMT_DATE = /^[a-z]{3,9}, \d\d[ -][a-z]{3}[ -](?:\d\d){1,2} \d\d:\d\d:\d\d GMT$/i;
const ASCTIME_DATE = /^[a-z]{3} [a-z]{3} [ \d]\d \d\d:\d\d:\d\d \d{4}$/i;

/** The status of a GET or HEAD whose conditions are not met, in the order of RFC 9110, 13.2.2. */
export function failedPrecondition(
  headers: IncomingHttpHeaders,
  validators: Validators,
): 304 | 412 | undefined {
  const { etag, lastModified, supersededDate } = validators;
  const { 'if-match': match, 'if-unmodified-since': unmodifiedSince } = headers;
  if (match !== undefined) {
    if (!lists(match, (tag) => isStrongMatch(tag, etag))) return 412;
  } else if (unmodifiedSince !== undefined) {
    if (parseDate(lastModified) > parseDate(unmodifiedSince)) return 412;
  }

  const { 'if-none-match': noneMatch, 'if-modified-since': modifiedSince } = headers;
  if (noneMatch !== undefined) {
    if (lists(noneMatch, (tag) => withoutWeakPrefix(tag) === withoutWeakPrefix(etag))) return 304;
  } else if (modifiedSince !== undefined) {
    const date = parseDate(modifiedSince);
    if (parseDate(lastModified) <= date && date > supersededDate) return 304;
  }
  return undefined;
}

/** Whether `If-Range` shows that the client's partial copy is current (RFC 9110, 13.1.5). */
export function allowsRange(headers: IncomingHttpHeaders, validators: Validators): boolean {
  const condition = headers['if-range']?.toString();
  if (condition === undefined || isStrongMatch(condition, validators.etag)) return true;
  const date = parseDate(condition);
  return date === parseDate(validators.lastModified) && date > validators.supersededDate;
}

function lists(header: string, matches: (tag: string) => boolean): boolean {
  return header === '*' || (header.match(ENTITY_TAG) ?? [header]).some(matches);
}

function isStrongMatch(tag: string, etag: string): boolean {
  return tag === etag && !tag.startsWith('W/');
}

function withoutWeakPrefix(tag: string): string {
  return tag.startsWith('W/') ? tag.slice(2) : tag;
}

/**
 * Returns NaN, which fails every comparison, unless the text is an HTTP date. `Date.parse` alone
 * would accept `'1'`.
 */
function parseDate(text: string): number {
  if (GMT_DATE.test(text)) return Date.parse(text);
  return ASCTIME_DATE.test(text) ? Date.parse(`${text} GMT`) : NaN;
}
