import { BadRequest, type HttpError, TooLarge } from '../http-error.js';

export const BODY_BYTES = 1024 * 1024;
export const JSON_DEPTH = 64;
/** For query strings and forms. A file counts as a field. */
export const FIELD_DEPTH = 10;
export const FIELD_COUNT = 1000;
/** The headers of one part of a multipart form, which hold its name. */
export const PART_HEADER_BYTES = 16 * 1024;
/** The boundaries and part headers of a form whose files go to disk, which no other limit counts. */
export const FRAMING_BYTES = 1024 * 1024;
/** Without this limit, an array of invalid items gets a response fifty times its own size. */
export const ISSUE_COUNT = 1000;
/**
 * The total length of all issue paths and messages. Every issue under a long key repeats the key.
 */
export const ISSUE_CHARACTERS = 256 * 1024;

export function tooLarge(limit: number): HttpError {
  return new TooLarge(`The body is larger than ${limit} bytes`);
}

export function incompleteBody(): HttpError {
  return new BadRequest('The body was cut short');
}

export function filesTooLarge(limit: number): HttpError {
  return new TooLarge(`The upload is larger than ${limit} bytes`);
}

export function tooManyFields(what: string): HttpError {
  return new BadRequest(`The ${what} has more than ${FIELD_COUNT} fields or list items`);
}
