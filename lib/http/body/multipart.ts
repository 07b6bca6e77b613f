import type { IncomingMessage } from 'node:http';
import { checkLength, readInto } from './bytes.js';
import { nested } from './fields.js';
import { formNotes } from './form-notes.js';
import { tooLarge } from './limits.js';
import type { Fields, IsRecord } from './nest.js';
import { fieldsOf, type Part } from './parts.js';
import { Splitter } from './splitter.js';
import { charsetOf } from './text.js';

/** The parts of a `multipart/form-data` body, in memory. `raw` is the body, if it has been read. */
export function readParts(req: IncomingMessage, limit: number, raw?: Buffer): Promise<Part[]> {
  checkLength(req, limit);
  const splitter = new Splitter(req.headers['content-type'] ?? '');
  if (raw === undefined) return readInto(req, limit, splitter);
  if (raw.length > limit) throw tooLarge(limit);
  splitter.write(raw);
  return splitter.end();
}

export function formOf(parts: Part[], type: string, isRecord: IsRecord | undefined): Fields {
  const { fields, json } = fieldsOf(parts, charsetOf(type));
  const form = nested(fields, 'form', isRecord);
  formNotes.set(form, { json });
  return form;
}
