import { decoderFor } from './text.js';

export type Unescape = (text: string) => string;

// The escapes of one character of UTF-8 (RFC 3629, section 4), with `x` for any hex digit.
const CHARACTER = new RegExp(
  [
    '%[0-7]x',
    '(?:%c[2-9a-f]|%dx)%[89ab]x',
    '(?:%e0%[ab]x|%ed%[89]x|%e[1-9abcef]%[89ab]x)%[89ab]x',
    '(?:%f0%[9ab]x|%f[1-3]%[89ab]x|%f4%8x)%[89ab]x%[89ab]x',
  ]
    .join('|')
    .replaceAll('x', '[0-9a-f]'),
  'gi',
);
// In Shift JIS and similar charsets, a character's second byte may be sent as a plain letter.
const ESCAPE_AND_ASCII = /%[\da-f]{2}[ -~]*/gi;
// Escapes in these charsets are read as UTF-8. ASCII is a subset of it, and a form on a UTF-16 page
// is sent as UTF-8.
const ESCAPES_UTF8 = /^(?:utf-?8|utf-16.*|(?:us-)?ascii)$/;

/** Returns a function that decodes `%` escapes in this charset. A lone `%` is left as it is. */
export function unescaperFor(charset: string | undefined): Unescape {
  if (charset === undefined || ESCAPES_UTF8.test(charset)) return unescapeUtf8;
  const decode = decoderFor(charset);
  return (text) => text.replace(ESCAPE_AND_ASCII, (run) => decode(bytesOf(run)));
}

function unescapeUtf8(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text.replace(CHARACTER, decodeURIComponent);
  }
}

function bytesOf(escaped: string): Buffer {
  const byte = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return Buffer.from(escaped.replace(/%([\da-f]{2})/gi, byte), 'latin1');
}
