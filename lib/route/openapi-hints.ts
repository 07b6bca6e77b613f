/** What a route, resource or scope tells OpenAPI about its operations. */
export interface OpenApiHints {
  tags?: readonly string[];
  security?: readonly Readonly<Record<string, readonly string[]>>[];
  deprecated?: boolean;
  summary?: string;
  description?: string;
  operationId?: string;
  externalDocs?: { url: string; description?: string };
  [extension: `x-${string}`]: unknown;
}

/** `false` leaves the routes out of the document. */
export type OpenApiOption = OpenApiHints | false;

/** Merges inward: each key of the inner replaces the outer's. */
export function mergeHints(
  outer: OpenApiOption | undefined,
  own: OpenApiOption | undefined,
): OpenApiOption | undefined {
  if (own === undefined) return outer;
  return own && { ...outer, ...own };
}
