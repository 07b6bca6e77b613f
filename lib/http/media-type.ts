import * as mime from 'mime-types';
import { didYouMean, OrionError } from '../base/orion-error.js';
import {
  isWellFormed,
  type MediaParameters,
  parametersOf,
  writeParameters,
} from './media-parameters.js';

/** A media type or range, as a route names it. */
export interface MediaType {
  /** `application/json`, or `image/*`. */
  readonly type: string;
  /** The short name that `ctx.format` gets; a range has none. */
  readonly format: string | undefined;
  /** Such as `{ version: '1' }`. Absent where there are none. */
  readonly parameters?: MediaParameters;
}

const FORM_TYPES = new Map([
  ['form', 'application/x-www-form-urlencoded'],
  ['urlencoded', 'application/x-www-form-urlencoded'],
  ['multipart', 'multipart/*'],
]);
const COMMON_NAMES = ['json', 'html', 'text', 'xml', 'csv', 'pdf', 'png', ...FORM_TYPES.keys()];
const TOP_LEVEL = 'application audio font haptics image message model multipart text video'.split(
  ' ',
);
const TYPE_OR_RANGE = /^(?:\*\/\*|([a-z]+)\/(?:\*|[\w!#$&^.+-]+))$/;

export function mediaType(name: string): MediaType {
  const bare = knownType(name);
  // A q-value may have been copied from an `Accept` header. It is not part of the type.
  const given = Object.entries(parametersOf(String(name))).filter(([key]) => key !== 'q');
  if (given.length === 0) return bare;
  const parameters = Object.fromEntries(given);
  if (!isWellFormed(parameters)) {
    throw new OrionError(`Write each parameter of '${name}' as name=value, in ASCII.`);
  }
  return { ...bare, parameters };
}

function knownType(name: string): MediaType {
  const written = bareType(String(name));
  if (written.includes('/')) {
    const parts = TYPE_OR_RANGE.exec(written);
    if (parts && TOP_LEVEL.includes(parts[1] ?? 'text')) {
      return { type: written, format: formatOf(written) };
    }
  } else {
    const type = FORM_TYPES.get(written) ?? typeOfExtension(written);
    if (type) return { type, format: written.replace(/^\./, '') };
  }
  const known = written.includes('/') ? Object.values(mime.types) : COMMON_NAMES;
  const hint = didYouMean(written, known) || " Write a short name such as 'json', or a full type.";
  throw new OrionError(`Unknown media type '${name}'.${hint}`);
}

/** A type with its parameters: `application/vnd.x+json; version=1`. */
export function fullType({ type, parameters }: Omit<MediaType, 'format'>): string {
  return parameters ? type + writeParameters(parameters) : type;
}

/** A `Content-Type` without its parameters or letter case. */
export function bareType(header: string): string {
  const end = header.indexOf(';');
  return (end === -1 ? header : header.slice(0, end)).trim().toLowerCase();
}

export function formatOf(type: string): string | undefined {
  return mime.extension(type) || /\+(json|xml)$/.exec(type)?.[1];
}

export function typeOfExtension(extension: string): string | undefined {
  return mime.lookup(extension) || undefined;
}

/** The `Content-Type` to send for a type: with a charset where it has one. */
export function headerFor(type: string): string {
  return mime.contentType(type) || type;
}

export function isRange(type: string): boolean {
  return type.endsWith('/*');
}

export function isJson(type: string): boolean {
  return type === 'application/json' || type.endsWith('+json');
}

export function isXml(type: string): boolean {
  return type.endsWith('/xml') || type.endsWith('+xml');
}

export function rangeIncludes(range: string, type: string): boolean {
  return (
    range === type || range === '*/*' || (isRange(range) && type.startsWith(range.slice(0, -1)))
  );
}
