import { OrionError, wrongType } from '../../base/orion-error.js';
import { sharedParameters, withoutCharset } from '../../http/media-parameters.js';
import {
  formatOf,
  fullType,
  isJson,
  isRange,
  isXml,
  type MediaType,
  mediaType,
  typeOfExtension,
} from '../../http/media-type.js';

/** One key of a view, and its function. */
export interface Format<Data = never> extends MediaType {
  readonly render: (data: Data) => unknown;
}

export function checkFormats<Data>(given: unknown): Format<Data>[] {
  if (typeof given !== 'object' || given === null) {
    throw wrongType('Each view format', 'in an object, such as { json: … }', given);
  }
  const keys = new Map<string, string>();
  const formats = Object.entries(given).flatMap(([key, render]: [string, unknown]) => {
    const type = mediaType(key);
    if (isRange(type.type)) {
      throw new OrionError(`A view's key must be one media type, but '${key}' is a range.`);
    }
    if (!render) return [];
    if (typeof render !== 'function') throw wrongType(`A view's '${key}'`, 'a function', render);
    const twin = keys.get(fullType(type));
    if (twin) {
      throw new OrionError(
        `A view has both '${twin}' and '${key}', which are two names for one type.`,
      );
    }
    keys.set(fullType(type), key);
    return [{ ...type, render: render as Format<Data>['render'] }];
  });
  if (formats.length === 0) {
    throw new OrionError('A view needs json, html or text, or another media type.');
  }
  return formats;
}

/**
 * The formats that can be sent as a media type. If none matches exactly, a JSON or XML type falls
 * back to the plain `json` or `xml` format.
 */
export function formatsFor<Data>(
  formats: readonly Format<Data>[],
  { type, parameters }: MediaType,
): Format<Data>[] {
  const asked = parameters && withoutCharset(parameters);
  const closestOf = (wanted: string): Format<Data>[] => {
    const sameType = formats.filter((format) => format.type === wanted);
    const shared = sameType.map((format) => sharedParameters(format.parameters, asked) ?? -1);
    const most = Math.max(0, ...shared);
    return sameType.filter((_, at) => shared[at] === most);
  };
  const own = closestOf(type);
  if (own.length > 0) return own;
  if (isJson(type)) return closestOf('application/json');
  return isXml(type) ? [...closestOf('application/xml'), ...closestOf('text/xml')] : [];
}

/** Whether a short name, such as the value of `ctx.format`, refers to a media type. */
export function isNameOf(name: string, type: string): boolean {
  return formatOf(type) === name || typeOfExtension(name) === type;
}
