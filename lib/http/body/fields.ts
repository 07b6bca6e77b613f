import { type Unescape, unescaperFor } from './escapes.js';
import { FIELD_COUNT, tooManyFields } from './limits.js';
import { type Fields, type IsRecord, nest } from './nest.js';
import { Rows } from './rows.js';

/**
 * Parses a query string or form, including `a[b][0]=1`. Input over a limit throws, and is never
 * truncated.
 */
export function parseFields(
  text: string,
  what: string,
  isRecord?: IsRecord,
  charset?: string,
): Fields {
  const fields: Fields = {};
  if (text === '') return fields;
  const unescape = unescaperFor(charset);
  const rows = new Rows();
  for (let start = 0, count = 1; start <= text.length; count++) {
    if (count > FIELD_COUNT) throw tooManyFields(what);
    const next = text.indexOf('&', start);
    const end = next === -1 ? text.length : next;
    addPair(fields, text.slice(start, end), unescape, rows);
    start = end + 1;
  }
  return nested(fields, what, isRecord);
}

/**
 * Removes a trailing line break, which comes from a file that was sent as the form. A line break
 * that belongs to a value is always escaped.
 */
export function withoutTrailingNewline(form: string): string {
  const trimmed = form.trimEnd();
  return trimmed !== form && /[\r\n]/.test(form.slice(trimmed.length)) ? trimmed : form;
}

function addPair(fields: Fields, pair: string, unescape: Unescape, rows: Rows): void {
  let end = pair.indexOf('=');
  if (end === -1) return addField(fields, rows.number(decode(pair, unescape)), '');
  let name = decode(pair.slice(0, end), unescape);
  // Brackets may hold an equals sign: `price[>=]=5`.
  if (name.includes('[') && !name.endsWith(']')) {
    const closing = /(?:\]|%5d)=/i.exec(pair);
    if (closing) end = closing.index + closing[0].length - 1;
    name = decode(pair.slice(0, end), unescape);
  }
  addField(fields, rows.number(name), decode(pair.slice(end + 1), unescape));
}

function decode(text: string, unescape: Unescape): string {
  return unescape(text.includes('+') ? text.replaceAll('+', ' ') : text);
}

/** Adds a field. The values of a repeated name are collected in an array. */
export function addField(fields: Fields, name: string, value: unknown): void {
  if (name === '' || name === '__proto__') return;
  const earlier = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (earlier === undefined) fields[name] = value;
  else if (Array.isArray(earlier)) earlier.push(value);
  else fields[name] = [earlier, value];
}

/** Turns names with brackets into nested objects and arrays. */
export function nested(fields: Fields, what: string, isRecord: IsRecord | undefined): Fields {
  for (const name in fields) {
    if (name.includes('[')) return nest(fields, what, isRecord);
  }
  return fields;
}
