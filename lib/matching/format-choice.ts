import {
  formatOf,
  fullType,
  isRange,
  type MediaType,
  typeOfExtension,
} from '../http/media-type.js';
import { negotiate, TOP_RANK } from '../http/negotiate.js';
import { offerForExtension } from '../route/constraints/accept.js';
import type { FormatConstraint } from '../route/constraints/format.js';

// Types that a browser renders as a page, and types that can contain a page.
const MARKUP = /html|xml|xsl|^multipart\/|^message\//;

/** The response format, chosen by the URL's extension or the `Accept` header. */
export interface FormatChoice {
  readonly format: string | undefined;
  /** With its parameters. */
  readonly type: string | undefined;
  readonly byExtension: boolean;
  readonly rank: number;
}

export function chooseByFormat(
  formats: readonly FormatConstraint[],
  extension: string,
): FormatChoice {
  const named = formats.some(({ names }) => names.includes(extension));
  return byExtension(extension, defaultType(typeOfExtension(extension), named));
}

export function chooseOffer(
  offers: readonly MediaType[],
  extension: string | undefined,
  accept: string | undefined,
): FormatChoice | undefined {
  const asked = extension === undefined ? undefined : offerForExtension(offers, extension);
  if (asked) return chooseByExtension(offers, asked, accept);
  const negotiated = negotiate(accept, offers);
  if (!negotiated) return undefined;
  const { offer, type, rank } = negotiated;
  const format = extension ?? offer.format ?? formatOf(type);
  const sent = withParameters(defaultType(type, type === offer.type), offer);
  return { format, type: sent, byExtension: false, rank };
}

/**
 * As in Rails, a default format acts as the URL's extension, so it wins over the `Accept` header.
 */
export function chooseByDefault(
  offers: readonly MediaType[] | undefined,
  format: string,
  accept: string | undefined,
): FormatChoice | undefined {
  // A param named `format` may be about something else, such as dates.
  if (offers === undefined) {
    return typeOfExtension(format) ? byExtension(format, undefined) : undefined;
  }
  const asked = offerForExtension(offers, format);
  return asked && chooseByExtension(offers, asked, accept);
}

/** An extension cannot select a parameter such as `version`, so the `Accept` header still does. */
function chooseByExtension(
  offers: readonly MediaType[],
  asked: MediaType,
  accept: string | undefined,
): FormatChoice {
  const variants = offers.filter(({ format, parameters }) => parameters && format === asked.format);
  const negotiated = variants.length > 0 ? negotiate(accept, variants) : undefined;
  if (negotiated?.byParameter) {
    return byExtension(asked.format, fullType(negotiated.offer), negotiated.rank);
  }
  const type = defaultType(asked.type, offers.includes(asked));
  return byExtension(asked.format, withParameters(type, asked));
}

function withParameters(type: string | undefined, { parameters }: MediaType): string | undefined {
  return type && fullType({ type, parameters });
}

function byExtension(format: string | undefined, type: string | undefined, rank = 0): FormatChoice {
  return { format, type, byExtension: true, rank: TOP_RANK + rank };
}

/**
 * A markup type is used only if the route names it. Otherwise a client could have a handler's text
 * served as HTML.
 */
function defaultType(type: string | undefined, named: boolean): string | undefined {
  if (type === undefined || isRange(type)) return undefined;
  if (named) return type;
  const isKnown = /^[\w./+-]+$/.test(type) && formatOf(type) !== undefined;
  return isKnown && !MARKUP.test(type) ? type : undefined;
}
