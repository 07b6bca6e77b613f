import { parametersOf, sharedParameters, withoutCharset } from '../../http/media-parameters.js';
import { bareType, fullType, isJson, mediaType, rangeIncludes } from '../../http/media-type.js';

export interface ContentTypeConstraint {
  /** With their parameters. */
  readonly types: readonly string[];
  /** Equal for constraints that test the same. */
  readonly key: string;
  readonly test: (header: string) => boolean;
}

export function contentTypeConstraint(names: readonly string[]): ContentTypeConstraint {
  // A charset says how to read a body, and not what it is.
  const wanted = names.map(mediaType).map(({ type, parameters }) => ({
    type,
    parameters: parameters && withoutCharset(parameters),
  }));
  const types = wanted.map(fullType);
  // `'json'` also matches types such as application/merge-patch+json. A full type matches exactly.
  const anyJson = names.includes('json');
  const test = (header: string): boolean => {
    const given = bareType(header);
    if (anyJson && isJson(given)) return true;
    return wanted.some(
      ({ type, parameters }) =>
        rangeIncludes(type, given) &&
        (!parameters || sharedParameters(parameters, parametersOf(header)) !== undefined),
    );
  };
  return { types, key: [...types, anyJson].join(), test };
}
