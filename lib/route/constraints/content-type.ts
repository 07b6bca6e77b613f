import { isJson, mediaType, rangeIncludes } from '../../http/media-type.js';

export interface ContentTypeConstraint {
  readonly types: readonly string[];
  /** Equal for constraints that test the same. */
  readonly key: string;
  readonly test: (type: string) => boolean;
}

export function contentTypeConstraint(names: readonly string[]): ContentTypeConstraint {
  const types = names.map((name) => mediaType(name).type);
  // The short name covers application/merge-patch+json and its like; the full type is exact.
  const anyJson = names.includes('json');
  return {
    types,
    key: [...types, anyJson].join(),
    test: (type) => (anyJson && isJson(type)) || types.some((range) => rangeIncludes(range, type)),
  };
}
