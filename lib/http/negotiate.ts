import { memoize } from '../base/memoize.js';
import { essence, includes, isRange } from './media-type.js';

interface Wish {
  readonly range: string;
  readonly quality: number;
}

export interface Agreement<Offer> {
  readonly offer: Offer;
  /** What to send: the offer's type, or the client's where the offer is a range. */
  readonly type: string;
  /** Higher is better, and comparable between routes. */
  readonly rank: number;
}

const QUALITY = /;\s*q\s*=\s*([\d.]+)/i;
const QUOTED = /"(?:[^"\\]|\\.)*"?/g;

// Read here and not by `negotiator`, which keeps the q-values to itself, refuses a type over a
// `charset`, and breaks ties by the header's order where routes need their own.
const wishesOf = memoize((header): readonly Wish[] =>
  (header.trim() || '*/*')
    .replace(QUOTED, '')
    .split(',')
    .map((item) => {
      const quality = Number(QUALITY.exec(item)?.[1] ?? 1);
      return { range: essence(item), quality: quality <= 1 ? quality : 1 };
    }),
);

/** The offer that an `Accept` header likes best: by q-value, then named types, then order. */
export function negotiate<Offer extends { readonly type: string }>(
  header: string | undefined,
  offers: readonly Offer[],
): Agreement<Offer> | undefined {
  const wishes = wishesOf(header ?? '');
  let best: Agreement<Offer> | undefined;
  const consider = (offer: Offer, type: string, wish: Wish | undefined): void => {
    if (wish === undefined || wish.quality === 0) return;
    const rank = wish.quality * 100_000 + precision(wish.range) * 10 + precision(offer.type);
    if (best === undefined || rank > best.rank) best = { offer, type, rank };
  };
  for (const offer of offers) {
    consider(offer, offer.type, wishFor(offer.type, wishes));
    if (!isRange(offer.type)) continue;
    for (const wish of wishes) {
      if (includes(offer.type, wish.range)) consider(offer, wish.range, wish);
    }
  }
  return best;
}

/** The most precise range that covers a type speaks for it (RFC 9110, 12.5.1). */
function wishFor(type: string, wishes: readonly Wish[]): Wish | undefined {
  let found: Wish | undefined;
  for (const wish of wishes) {
    if (!includes(wish.range, type)) continue;
    const gain =
      found && (precision(wish.range) - precision(found.range) || wish.quality - found.quality);
    if (gain === undefined || gain > 0) found = wish;
  }
  return found;
}

function precision(range: string): number {
  if (range === '*/*') return 0;
  return isRange(range) ? 1 : 2;
}
