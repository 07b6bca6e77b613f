import { sharedParameters } from '../../http/media-parameters.js';
import {
  formatOf,
  fullType,
  isRange,
  type MediaType,
  mediaType,
  rangeIncludes,
  typeOfExtension,
} from '../../http/media-type.js';

/** The types that both a route's own `accept` and its enclosing scopes allow. */
export function narrowOffers(
  outer: readonly MediaType[] | undefined,
  names: readonly string[],
): readonly MediaType[] {
  const offers = names.map(mediaType);
  if (outer === undefined) return offers;
  const narrowed = offers.flatMap((offer) => {
    const agreeing = outer.filter(
      ({ parameters }) => sharedParameters(parameters, offer.parameters) !== undefined,
    );
    const wider = agreeing.filter(({ type }) => rangeIncludes(type, offer.type));
    return wider.length > 0
      ? wider.map((other) => inheriting(offer, other))
      : agreeing
          .filter(({ type }) => rangeIncludes(offer.type, type))
          .map((other) => inheriting(other, offer));
  });
  return [...new Map(narrowed.map((it) => [`${it.format} ${fullType(it)}`, it])).values()];
}

function inheriting(offer: MediaType, { parameters }: MediaType): MediaType {
  return parameters ? { ...offer, parameters: { ...parameters, ...offer.parameters } } : offer;
}

/** The short name, unless that would hide a parameter. */
export function describeOffer(offer: MediaType): string {
  return offer.parameters ? fullType(offer) : (offer.format ?? offer.type);
}

/** The offer that a URL's extension asks for, if it is the extension of one. */
export function offerForExtension(
  offers: readonly MediaType[],
  extension: string,
): MediaType | undefined {
  const named = offers.find(({ format }) => format === extension);
  if (named) return named;
  const type = typeOfExtension(extension);
  // The MIME table also files `.map` under JSON, and `.in` and `.log` under text. Only other
  // spellings of the usual extension count (`.htm`, `.jpeg`), and those share its first letter.
  if (type === undefined || formatOf(type)?.[0] !== extension[0]) return undefined;
  const offer = offers.find((candidate) => rangeIncludes(candidate.type, type));
  return offer && isRange(offer.type) ? { ...offer, type, format: extension } : offer;
}
