import type { Choice, Shape } from './shape.js';

const DECIMAL = /^-?(?:\d+(?:\.\d+)?|\.\d+)$/;
const WHOLE = /^-?\d+(?:\.0+)?$/;
// Bounded, because the time to read a bigint grows faster than its length.
const DIGITS = /^-?\d{1,1000}$/;
// A time without a zone could be anywhere's.
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;
const BOOLEANS = new Map([
  ['true', true],
  ['on', true],
  ['1', true],
  ['false', false],
  ['off', false],
  ['0', false],
]);

/** The one value that a text stands for in this shape, or `undefined` if there is none. */
export function fromText(text: string, shape: Shape): unknown {
  let found: unknown;
  for (const choice of shape) {
    const value = readAs(choice, text);
    // Text that is wanted as it is stays so, and `1` is a number before it is `true`.
    if (value === text) return text;
    if (value !== undefined && (found === undefined || typeof found === 'boolean')) found = value;
  }
  return found;
}

export function isBlank(text: string): boolean {
  return text.trim() === '';
}

function readAs(choice: Choice, text: string): unknown {
  switch (choice.kind) {
    case 'unknown':
    case 'string':
      return text;
    case 'number':
      return numberOf(text, DECIMAL);
    case 'integer':
      return numberOf(text, WHOLE);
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

function numberOf(text: string, form: RegExp): number | undefined {
  if (!form.test(text)) return undefined;
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : undefined;
}

function booleanOf(text: string): boolean | undefined {
  return BOOLEANS.get(text.toLowerCase());
}

function memberOf(values: ReadonlySet<unknown>, text: string): unknown {
  return [numberOf(text, DECIMAL), booleanOf(text)].find((it) => values.has(it));
}

function dateOf(text: string): Date | undefined {
  const day = ISO_DATE.exec(text)?.[1];
  // `Date` would take the 30th of February for a day in March.
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
