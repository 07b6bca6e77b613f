import { isPlainObject } from '../../base/objects.js';
import { formNotes } from './form-notes.js';
import { FIELD_COUNT, tooManyFields } from './limits.js';
import { type Fields, type IsRecord, nest } from './nest.js';
import { haveSameStrings, restoreKeys } from './parsed.js';
import { numberColumns } from './rows.js';

// Turns a form that the app's parser has read into what Orion would have read. The parsed value is
// the starting point even where the text is known, because middleware may have changed it since.

/** The form's text, if the parser has kept it. */
interface Source {
  readonly text: string;
  /** Orion's own reading of the text. */
  parse(): unknown;
}

const ROWS = /(?:\[|%5b)(?:\]|%5d)(?:\[|%5b)/i;

export function adoptUrlEncoded(
  body: unknown,
  isRecord: IsRecord | undefined,
  source: Source | undefined,
): unknown {
  if (!isPlainObject(body)) return body;
  if (isFlat(body)) return nestFlat(body, body, isRecord);
  const mayHaveRows = source === undefined || ROWS.test(source.text);
  if (!mayHaveRows && !isRecord) return body;
  const own = source?.parse() as Fields | undefined;
  const form = { ...(own && isRecord ? (restoreKeys(body, own, isRecord) as Fields) : body) };
  if (!mayHaveRows) return form;
  const isExact = own !== undefined && takeRows(form, own);
  formNotes.set(form, { mayHaveMergedRows: !isExact });
  return form;
}

export function adoptMultipart(body: unknown, isRecord: IsRecord | undefined): unknown {
  // Only a form that Orion has read has notes.
  if (!isPlainObject(body) || formNotes.has(body)) return body;
  // Multer's arrays are sparse, so they still have the original indexes.
  const form = isRecord ? (restoreKeys(body, body, isRecord) as Fields) : body;
  return isFlat(form) ? nestFlat(form, body, isRecord) : form;
}

function isFlat(fields: Fields): boolean {
  return Object.keys(fields).some((name) => name.includes('['));
}

function nestFlat(fields: Fields, flat: Fields, isRecord: IsRecord | undefined): Fields {
  if (Object.keys(fields).length > FIELD_COUNT) throw tooManyFields('form');
  const form = nest(numberColumns(fields), 'form', isRecord);
  formNotes.set(form, { flat });
  return form;
}

/**
 * Replaces each field that has rows with Orion's own result. Returns false, and replaces nothing,
 * if middleware has changed one of those fields.
 */
function takeRows(form: Fields, own: Fields): boolean {
  const names = Object.keys(own).filter((name) => Object.hasOwn(form, name) && hasRows(own[name]));
  if (!names.every((name) => haveSameStrings(form[name], own[name]))) return false;
  for (const name of names) form[name] = own[name];
  return true;
}

function hasRows(value: unknown): boolean {
  if (Array.isArray(value) && value.length > 1 && value.every(isPlainObject)) return true;
  return typeof value === 'object' && value !== null && Object.values(value).some(hasRows);
}
