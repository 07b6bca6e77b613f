import { parse } from 'qs';
import { BadRequest } from '../http-error.js';
import { FIELD_COUNT, FIELD_DEPTH } from './limits.js';

/** Reads a query string or form, `a[b][0]=1` included. Past a limit it refuses, and never cuts. */
export function parseFields(
  text: string,
  what: string,
  charset = 'utf-8',
): Record<string, unknown> {
  try {
    return {
      ...parse(text, {
        charset: /^(iso-8859-1|latin1)$/.test(charset) ? 'iso-8859-1' : 'utf-8',
        depth: FIELD_DEPTH,
        strictDepth: true,
        parameterLimit: FIELD_COUNT,
        arrayLimit: FIELD_COUNT,
        throwOnLimitExceeded: true,
        // Keeps a field named `constructor` or `valueOf`, where it can shadow nothing.
        plainObjects: true,
      }),
    };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const limit = /depth/i.test(error.message)
      ? `nests deeper than ${FIELD_DEPTH} levels`
      : `has more than ${FIELD_COUNT} fields or list items`;
    throw new BadRequest(`The ${what} ${limit}`);
  }
}
