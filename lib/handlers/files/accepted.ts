import { memoize } from '../../base/memoize.js';
import { parseAccept } from '../../http/negotiate.js';

export interface Encoding {
  readonly name: string;
  readonly extension: string;
}

/** The encoding that compresses best comes first. */
export const ENCODINGS: readonly Encoding[] = [
  { name: 'br', extension: '.br' },
  { name: 'gzip', extension: '.gz' },
];

/**
 * A browser lists `text/html` when it navigates to a page. For a script, it sends only a wildcard.
 */
export function asksForHtml(accept: string): boolean {
  return parseAccept(accept).some(({ range, quality }) => range === 'text/html' && quality > 0);
}

/**
 * The accepted encodings, best first. Koa would break a tie by the header's order, and browsers
 * list `gzip` before `br`.
 */
export const acceptedEncodings = memoize((header): readonly Encoding[] => {
  const qualities = new Map(parseAccept(header).map(({ range, quality }) => [range, quality]));
  const qualityOf = (name: string): number => qualities.get(name) ?? qualities.get('*') ?? 0;
  return ENCODINGS.filter(
    ({ name }) => qualityOf(name) > 0 && qualityOf(name) >= qualityOf('identity'),
  ).sort((a, b) => qualityOf(b.name) - qualityOf(a.name));
});
