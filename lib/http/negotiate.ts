import { memoize } from '../base/memoize.js';
import {
  type MediaParameters,
  parametersOf,
  sharedParameters,
  splitAt,
} from './media-parameters.js';
import { bareType, isRange, type MediaType, rangeIncludes } from './media-type.js';

type Offered = Omit<MediaType, 'format'>;

interface AcceptedType {
  readonly range: string;
  readonly parameters: MediaParameters;
  readonly parameterCount: number;
  readonly quality: number;
  readonly position: number;
}

/** An item of the `Accept` header that matches an offered type. */
interface Fit {
  readonly accepted: AcceptedType;
  /** How many of the offer's parameters it names. */
  readonly shared: number;
  /** Whether it also has parameters that the offer does not have. */
  readonly loose: boolean;
}

export interface Negotiated<Offer> {
  readonly offer: Offer;
  /** What to send, without parameters: the offer's type, or the client's where that is a range. */
  readonly type: string;
  /** Higher is better, and comparable between routes. */
  readonly rank: number;
  /** Whether the client asked for one of the offer's parameters. */
  readonly byParameter: boolean;
}

/** Higher than every rank that `negotiate` returns. */
export const TOP_RANK = 1e8;

// `negotiator` is not used, because it hides the q-values, rejects a type for its `charset`, and
// breaks ties by the header's order, where routes need the order of declaration.
/** The items of `Accept`, or of `Accept-Encoding`, which is written in the same way. */
export const parseAccept = memoize((header): readonly AcceptedType[] =>
  splitAt(',', header.trim() || '*/*').map((item, position) => {
    const { q, ...parameters } = parametersOf(item);
    const quality = Number.parseFloat(q ?? '1');
    return {
      range: bareType(item),
      parameters,
      parameterCount: Object.keys(parameters).length,
      quality: quality >= 0 && quality <= 1 ? quality : 1,
      position,
    };
  }),
);

/**
 * Chooses the best offer for an `Accept` header: by q-value, then by the more specific type, then
 * by the order of the offers. With `ties: 'header'`, the header's order comes before that of the
 * offers.
 */
export function negotiate<Offer extends Offered>(
  header: string | undefined,
  offers: readonly Offer[],
  ties: 'offers' | 'header' = 'offers',
): Negotiated<Offer> | undefined {
  const acceptedTypes = parseAccept(header ?? '');
  let best: Negotiated<Offer> | undefined;
  let bestPosition = 0;
  const consider = (offer: Offer, type: string, fit: Fit | undefined): void => {
    if (fit === undefined || fit.accepted.quality === 0) return;
    const { quality, position } = fit.accepted;
    const rank = quality * 1e7 + specificity(fit) * 10 + precision(offer.type);
    const winsTie = ties === 'header' && rank === best?.rank && position < bestPosition;
    if (best !== undefined && rank <= best.rank && !winsTie) return;
    best = { offer, type, rank, byParameter: fit.shared > 0 };
    bestPosition = position;
  };
  for (const offer of offers) {
    consider(offer, offer.type, closestFit(offer, acceptedTypes));
    if (!isRange(offer.type)) continue;
    for (const accepted of acceptedTypes) {
      if (!rangeIncludes(offer.type, accepted.range)) continue;
      consider(offer, accepted.range, fitOf(offer, accepted));
    }
  }
  return best;
}

/** The most specific range that includes a type decides its q-value (RFC 9110, 12.5.1). */
function closestFit(offer: Offered, acceptedTypes: readonly AcceptedType[]): Fit | undefined {
  let found: Fit | undefined;
  for (const accepted of acceptedTypes) {
    const fit = rangeIncludes(accepted.range, offer.type) ? fitOf(offer, accepted) : undefined;
    if (fit && (found === undefined || compare(fit, found) > 0)) found = fit;
  }
  return found;
}

function fitOf(offer: Offered, accepted: AcceptedType): Fit | undefined {
  const shared = sharedParameters(offer.parameters, accepted.parameters);
  if (shared === undefined) return undefined;
  const loose = shared < accepted.parameterCount;
  // `text/html; level=1; q=0` does not reject all HTML.
  return loose && accepted.quality === 0 ? undefined : { accepted, shared, loose };
}

function compare(a: Fit, b: Fit): number {
  return (
    specificity(a) - specificity(b) ||
    Number(b.loose) - Number(a.loose) ||
    a.accepted.quality - b.accepted.quality
  );
}

function specificity({ accepted, shared }: Fit): number {
  return precision(accepted.range) * 100 + Math.min(shared, 99);
}

function precision(range: string): number {
  if (range === '*/*') return 0;
  return isRange(range) ? 1 : 2;
}
