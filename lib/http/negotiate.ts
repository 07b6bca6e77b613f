import { memoize } from '../base/memoize.js';
import { bareType, isRange, rangeIncludes } from './media-type.js';

interface AcceptedType {
  readonly range: string;
  readonly quality: number;
}

export interface Negotiated<Offer> {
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
const parseAccept = memoize((header): readonly AcceptedType[] =>
  (header.trim() || '*/*')
    .replace(QUOTED, '')
    .split(',')
    .map((item) => {
      const quality = Number(QUALITY.exec(item)?.[1] ?? 1);
      return { range: bareType(item), quality: quality <= 1 ? quality : 1 };
    }),
);

/** The offer that an `Accept` header likes best: by q-value, then named types, then order. */
export function negotiate<Offer extends { readonly type: string }>(
  header: string | undefined,
  offers: readonly Offer[],
): Negotiated<Offer> | undefined {
  const acceptedTypes = parseAccept(header ?? '');
  let best: Negotiated<Offer> | undefined;
  const consider = (offer: Offer, type: string, accepted: AcceptedType | undefined): void => {
    if (accepted === undefined || accepted.quality === 0) return;
    const rank =
      accepted.quality * 100_000 + precision(accepted.range) * 10 + precision(offer.type);
    if (best === undefined || rank > best.rank) best = { offer, type, rank };
  };
  for (const offer of offers) {
    consider(offer, offer.type, closestMatch(offer.type, acceptedTypes));
    if (!isRange(offer.type)) continue;
    for (const accepted of acceptedTypes) {
      if (rangeIncludes(offer.type, accepted.range)) consider(offer, accepted.range, accepted);
    }
  }
  return best;
}

/** The most precise range that covers a type speaks for it (RFC 9110, 12.5.1). */
function closestMatch(
  type: string,
  acceptedTypes: readonly AcceptedType[],
): AcceptedType | undefined {
  let found: AcceptedType | undefined;
  for (const accepted of acceptedTypes) {
    if (!rangeIncludes(accepted.range, type)) continue;
    const gain =
      found &&
      (precision(accepted.range) - precision(found.range) || accepted.quality - found.quality);
    if (gain === undefined || gain > 0) found = accepted;
  }
  return found;
}

function precision(range: string): number {
  if (range === '*/*') return 0;
  return isRange(range) ? 1 : 2;
}
