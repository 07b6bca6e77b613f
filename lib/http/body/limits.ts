export const BODY_BYTES = 1024 * 1024;
export const JSON_DEPTH = 64;
/** For query strings and forms. */
export const FIELD_DEPTH = 10;
export const FIELD_COUNT = 1000;
/** A list with every item wrong would otherwise get an answer fifty times its own size. */
export const ISSUE_COUNT = 1000;
