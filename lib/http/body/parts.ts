import { File } from 'node:buffer';
import { BadRequest, UnsupportedType } from '../http-error.js';
import { bareType, isJson } from '../media-type.js';
import { unescaperFor } from './escapes.js';
import { addField } from './fields.js';
import { PART_HEADER_BYTES } from './limits.js';
import type { Fields } from './nest.js';
import { Rows } from './rows.js';
import { charsetOf, type Decode, decoderFor, decodeText } from './text.js';

/** One part of a multipart form. Its headers are decoded as Latin-1, one character per byte. */
export interface Part {
  headers: Record<string, string[] | undefined>;
  readonly chunks: Buffer[];
  /** Makes the `File` of a part that was written to disk. */
  toFile?: (name: string, type: string) => File;
}

export interface Multipart {
  readonly fields: Fields;
  /** The JSON text of each value that was sent with a JSON type. */
  readonly json: Map<unknown, () => string>;
}

// Browsers send a backslash as it is, and other clients put one before a quote.
const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:\\"(?!\s*(?:;|$))|[^"])*)"|([^\s;]*))/g;
const BINARY = 'application/octet-stream';

/** The `key=value` pairs after a header's first word. */
export function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, key = '', quoted, bare = ''] of header.matchAll(PARAMETER)) {
    parameters.set(key.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare);
  }
  return parameters;
}

/** Text for each field, and a `File` for each file. */
export function fieldsOf(parts: readonly Part[], declared: string | undefined): Multipart {
  const named = parts.map((part) => ({ part, disposition: dispositionOf(part) }));
  // A browser fills in a hidden field of this name (RFC 7578, 4.6).
  const stated = named.find(({ disposition }) => disposition.get('name') === '_charset_')?.part;
  const charset = stated && Buffer.concat(stated.chunks).toString().toLowerCase();
  const decode = decoderFor(charset || declared);
  const form: Multipart = { fields: {}, json: new Map() };
  const rows = new Rows();
  for (const { part, disposition } of named) {
    const name = nameIn(disposition, 'name', decode);
    if (name === undefined) {
      throw new BadRequest('A part of the form has no name in a Content-Disposition header');
    }
    const numbered = rows.number(name);
    const value = valueOf(part, nameIn(disposition, 'filename', orLatin1(decode)), decode);
    if (value === undefined) continue;
    addField(form.fields, numbered, value);
    if (isJsonPart(part) && part.chunks.length > 0) {
      form.json.set(value, () => decodeText(Buffer.concat(part.chunks), charsetOf(typeOf(part))));
    }
  }
  return form;
}

/** Whether the part is a file. It throws if the part's headers are too large or unsupported. */
export function isFilePart(part: Part): boolean {
  const filename = nameIn(dispositionOf(part), 'filename', String);
  return filename !== undefined || bareType(typeOf(part)) === BINARY;
}

export function isJsonPart(part: Part): boolean {
  return isJson(bareType(typeOf(part)));
}

function typeOf({ headers }: Part): string {
  return headers['content-type']?.[0] ?? '';
}

/** Older clients on Windows and Java send a file's name in Latin-1, and do not say so. */
function orLatin1(decode: Decode): Decode {
  return (bytes) => {
    try {
      return decode(bytes);
    } catch {
      return decoderFor('windows-1252')(bytes);
    }
  };
}

function dispositionOf({ headers }: Part): Map<string, string> {
  if (Object.entries(headers).flat(2).join('').length > PART_HEADER_BYTES) {
    throw new BadRequest(`A part of the form has more than ${PART_HEADER_BYTES} bytes of headers`);
  }
  const coding = headers['content-transfer-encoding']?.[0]?.trim() ?? 'binary';
  if (!/^(?:binary|[78]bit)$/i.test(coding)) {
    throw new UnsupportedType(`Content-Transfer-Encoding ${coding} is not supported. Send binary`);
  }
  return parametersOf(headers['content-disposition']?.[0] ?? '');
}

function nameIn(disposition: Map<string, string>, key: string, decode: Decode): string | undefined {
  // `filename*=utf-8''caf%C3%A9` (RFC 8187)
  const extended = /^([^']+)'[^']*'(.*)/.exec(disposition.get(`${key}*`) ?? '');
  if (extended) return unescaperFor(extended[1]?.toLowerCase())(extended[2] ?? '');
  const name = disposition.get(key);
  // These three are all that browsers escape.
  return name && decode(Buffer.from(name, 'latin1')).replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}

function valueOf(
  part: Part,
  filename: string | undefined,
  decode: Decode,
): string | File | undefined {
  const { chunks, toFile = (name, type) => new File(chunks, name, { type }) } = part;
  const header = typeOf(part);
  const type = bareType(header);
  if (filename === undefined && type !== BINARY) {
    const charset = charsetOf(header);
    return (charset ? decoderFor(charset) : decode)(Buffer.concat(chunks));
  }
  const file = toFile(withoutFolders(filename ?? ''), type || BINARY);
  // This is what a file input sends when nothing was chosen.
  return !filename && file.size === 0 ? undefined : file;
}

function withoutFolders(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return name === '.' || name === '..' ? '' : name;
}
