import { memoize } from '../../base/memoize.js';

export interface Encoding {
  readonly name: string;
  readonly extension: string;
}

/** The smaller first. */
export const ENCODINGS: readonly Encoding[] = [
  { name: 'br', extension: '.br' },
  { name: 'gzip', extension: '.gz' },
];

/** The q-value of each name in an `Accept` or `Accept-Encoding` header. */
const qualitiesIn = memoize((header): ReadonlyMap<string, number> => {
  const items = header
    .toLowerCase()
    .replace(/"(?:[^"\\]|\\.)*"?/g, '')
    .split(',');
  return new Map(
    items.map((item) => [
      item.replace(/;.*/s, '').trim(),
      Number(/;\s*q\s*=\s*([\d.]+)/.exec(item)?.[1] ?? 1),
    ]),
  );
});

/** A browser names HTML when it goes to a page, and takes anything when it loads a script. */
export function namesHtml(accept: string): boolean {
  return (qualitiesIn(accept).get('text/html') ?? 0) > 0;
}

/** The best first. Koa breaks a tie by the header's order, and browsers list `gzip` before `br`. */
export const acceptedEncodings = memoize((header): readonly Encoding[] => {
  const qualities = qualitiesIn(header);
  const qualityOf = (name: string): number => qualities.get(name) ?? qualities.get('*') ?? 0;
  return ENCODINGS.filter(
    ({ name }) => qualityOf(name) > 0 && qualityOf(name) >= qualityOf('identity'),
  ).sort((a, b) => qualityOf(b.name) - qualityOf(a.name));
});
