import {
  formatOf,
  isRange,
  type MediaType,
  mediaType,
  rangeIncludes,
  typeOfExtension,
} from '../../http/media-type.js';

/** What a route may offer when both its own `accept` and that of the scopes around it hold. */
export function narrowOffers(
  outer: readonly MediaType[] | undefined,
  names: readonly string[],
): readonly MediaType[] {
  const offers = names.map(mediaType);
  if (outer === undefined) return offers;
  return offers.flatMap((offer) =>
    outer.some(({ type }) => rangeIncludes(type, offer.type))
      ? [offer]
      : outer.filter(({ type }) => rangeIncludes(offer.type, type)),
  );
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
  return offer && isRange(offer.type) ? { type, format: extension } : offer;
}
