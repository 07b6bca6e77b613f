import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Context } from 'koa';
import type { Issue } from '../http/validation-error.js';

/** What the `body` function of an `errorFormat` is given. */
export interface ErrorDetails {
  /** The declared name (`OutOfStock`), `ValidationError`, or else the status text (`NotFound`). */
  readonly name: string;
  /** The status of the response. */
  readonly status: number;
  /** The error's message. For an unexpected error in production, it is the status text. */
  readonly message: string;
  /** The error's payload, or `null`. */
  readonly payload: unknown;
  /** What is wrong with the request, if validation failed. */
  readonly issues: readonly Issue[] | undefined;
}

/** An app's own JSON format for errors. */
export interface CustomErrorFormat {
  /** The status for failed validation. The default is 400. */
  invalidStatus?: number;
  /** Checks and filters what `body` returns, and describes it in OpenAPI. */
  schema?: StandardSchemaV1;
  /** Makes the response body. Without `schema` and `body`, the outer format applies, or else `'json'`. */
  body?: (error: ErrorDetails) => unknown;
}

/** The value of the `errorFormat` option. */
export type ErrorFormatOption = 'json' | 'problem' | CustomErrorFormat;

/** An `errorFormat` option that has been checked. */
export type ErrorFormat = { readonly invalidStatus: number } & (
  | { readonly kind: 'json' | 'problem' }
  | {
      readonly kind: 'custom';
      readonly schema: StandardSchemaV1;
      /** Returns the checked body, or a promise of it. */
      readonly render: (error: ErrorDetails) => unknown;
    }
);

interface ScopeFormat {
  readonly format: ErrorFormat;
  /** How many characters of the request's path lie beyond the scope's path. */
  readonly distance: number;
}

// Kept on the context, because `renderErrors()` usually runs outside the router.
const OF_ROUTE = Symbol('error format of the route');
const OF_SCOPE = Symbol('error format of the nearest scope');

export function errorFormatOf(ctx: Context): ErrorFormat | undefined {
  const nearest = ctx[OF_SCOPE] as ScopeFormat | undefined;
  return nearest?.format ?? (ctx[OF_ROUTE] as ErrorFormat | undefined);
}

/**
 * Sets the format to use until a route matches. The scope nearest to the path wins, in any router.
 */
export function useScopeFormat(ctx: Context, format: ErrorFormat, distance: number): void {
  const nearest = ctx[OF_SCOPE] as ScopeFormat | undefined;
  if (nearest === undefined || distance < nearest.distance) ctx[OF_SCOPE] = { format, distance };
}

/** A route that has no format keeps the format of a mount around it. */
export function useRouteFormat(ctx: Context, format: ErrorFormat | undefined): void {
  if (ctx[OF_SCOPE] !== undefined) ctx[OF_SCOPE] = undefined;
  if (format !== undefined) ctx[OF_ROUTE] = format;
}
