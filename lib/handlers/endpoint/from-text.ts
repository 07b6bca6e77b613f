import type { Choice, Shape } from './shape.js';

const NUMBER = /^-?(?:\d+|\d*\.(\d+))(?:e([+-]?\d+))?$/i;
// Bounded, because the time to read a bigint grows faster than its length.
const DIGITS = /^-?\d{1,1000}$/;
// A time must have a time zone, or it would be ambiguous.
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;
const BOOLEANS = new Map([
  ['true', true],
  ['on', true],
  ['1', true],
  ['false', false],
  ['off', false],
  ['0', false],
]);

/** Converts text to a type that the shape allows. Returns `undefined` if no type matches. */
export function fromText(text: string, shape: Shape): unknown {
  let found: unknown;
  for (const choice of shape) {
    const value = readAs(choice, text);
    // Prefer a string, then other types, and a boolean last: `1` is a number before it is `true`.
    if (value === text) return text;
    if (value !== undefined && (found === undefined || typeof found === 'boolean')) found = value;
  }
  return found;
}

export function isBlank(text: string): boolean {
  return text.trim() === '';
}

/**
 * Whether the text is blank and the shape rejects blank text, as a string with a date format does.
 */
export function isBlankFormat(text: string, shape: Shape): boolean {
  if (!isBlank(text)) return false;
  return shape.every((choice) =>
    choice.kind === 'string'
      ? choice.formats.some((format) => !format.test(text))
      : readAs(choice, text) === undefined,
  );
}

function readAs(choice: Choice, text: string): unknown {
  switch (choice.kind) {
    case 'unknown':
    case 'string':
      return text;
    case 'number':
      return numberOf(text);
    case 'integer':
      return integerOf(text);
    case 'bigint':
      return DIGITS.test(text) ? BigInt(text) : undefined;
    case 'boolean':
      return booleanOf(text);
    case 'date':
      return dateOf(text);
    case 'coerced date':
      return isBlank(text) ? undefined : text;
    case 'enum':
      return choice.values.has(text) ? text : memberOf(choice.values, text);
    default:
      return undefined;
  }
}

/** A long run of digits is probably an id, which must not be rounded. `1e21` is not an id. */
function numberOf(text: string): number | undefined {
  const match = NUMBER.exec(text);
  if (match === null) return undefined;
  const number = Number(text);
  const most = match[2] === undefined ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE;
  return Math.abs(number) <= most ? number : undefined;
}

/** The text decides whether there is a fraction, because `Number` rounds a small one away. */
function integerOf(text: string): number | undefined {
  const match = NUMBER.exec(text);
  const number = Number(text);
  if (match === null || !Number.isSafeInteger(number)) return undefined;
  const places = (match[1]?.length ?? 0) - Number(match[2] ?? 0);
  if (places <= 0) return number;
  const digits = text.replace(/e.*/i, '').replace('.', '');
  return /[1-9]/.test(digits.slice(-places)) ? undefined : number;
}

function booleanOf(text: string): boolean | undefined {
  return BOOLEANS.get(text.toLowerCase());
}

function memberOf(values: ReadonlySet<unknown>, text: string): unknown {
  return [numberOf(text), booleanOf(text)].find((it) => values.has(it));
}

function dateOf(text: string): Date | undefined {
  const day = ISO_DATE.exec(text)?.[1];
  // `Date` would read 30 February as a day in March.
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
