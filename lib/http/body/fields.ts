import { type Unescape, unescaperFor } from './escapes.js';
import { FIELD_COUNT, tooManyFields } from './limits.js';
import { type Fields, type IsRecord, nest } from './nest.js';

/** Reads a query string or form, `a[b][0]=1` included. Past a limit it refuses, and never cuts. */
export function parseFields(
  text: string,
  what: string,
  isRecord?: IsRecord,
  charset?: string,
): Fields {
  const fields: Fields = {};
  if (text === '') return fields;
  const pairs = (text.includes('+') ? text.replaceAll('+', ' ') : text).split('&', FIELD_COUNT + 1);
  if (pairs.length > FIELD_COUNT) throw tooManyFields(what);
  const unescape = unescaperFor(charset);
  for (const pair of pairs) addPair(fields, pair, unescape);
  return nested(fields, what, isRecord);
}

/** An encoder escapes line breaks, so bare ones at the end are those of a file that was sent as a form. */
export function withoutLastBreak(form: string): string {
  const trimmed = form.trimEnd();
  return form.includes('\n', trimmed.length) ? trimmed : form;
}

function addPair(fields: Fields, pair: string, unescape: Unescape): void {
  let end = pair.indexOf('=');
  if (end === -1) return addField(fields, unescape(pair), '');
  let name = unescape(pair.slice(0, end));
  // Brackets may hold an equals sign: `price[>=]=5`.
  if (name.includes('[') && !name.endsWith(']')) {
    const closing = /(?:\]|%5d)=/i.exec(pair);
    if (closing) end = closing.index + closing[0].length - 1;
    name = unescape(pair.slice(0, end));
  }
  addField(fields, name, unescape(pair.slice(end + 1)));
}

/** A name that comes again makes a list. */
export function addField(fields: Fields, name: string, value: unknown): void {
  if (name === '' || name === '__proto__') return;
  const earlier = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (earlier === undefined) fields[name] = value;
  else if (Array.isArray(earlier)) earlier.push(value);
  else fields[name] = [earlier, value];
}

/** Turns the names that have brackets into objects and lists. */
export function nested(fields: Fields, what: string, isRecord: IsRecord | undefined): Fields {
  for (const name in fields) {
    if (name.includes('[')) return nest(fields, what, isRecord);
  }
  return fields;
}
