import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { BadRequest, type HttpError, UnsupportedType } from '../http-error.js';

export type Decode = (bytes: Buffer) => string;

export function charsetOf(contentType: string): string | undefined {
  if (!contentType.includes(';')) return undefined;
  return /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1]?.toLowerCase();
}

/**
 * Decodes with the charset of the byte-order mark, or with the declared charset if there is no
 * mark.
 */
export function decodeText(bytes: Buffer, declared: string | undefined): string {
  const text = decoderFor(markedCharset(bytes) ?? declared)(bytes);
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

/** Returns a decoder that throws on invalid bytes instead of replacing them. */
export function decoderFor(charset = 'utf-8'): Decode {
  if (charset === 'utf-8') return decodeUtf8;
  const decoder = textDecoderFor(charset);
  return (bytes) => {
    try {
      // Streaming, as Node 20's one-shot path reads windows-1252 as Latin-1.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      throw notValid(charset);
    }
  };
}

function decodeUtf8(bytes: Buffer): string {
  const text = bytes.toString();
  // Invalid bytes become U+FFFD, so only text with that character needs the full check.
  if (text.includes('\ufffd') && !isUtf8(bytes)) throw notValid('utf-8');
  return text;
}

function textDecoderFor(charset: string): TextDecoder {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new UnsupportedType(`The charset ${charset} is not supported. Send UTF-8`);
  }
}

function notValid(charset: string): HttpError {
  return new BadRequest(
    `The body is not valid ${charset}. Send UTF-8, or name the charset in Content-Type`,
  );
}

function markedCharset(bytes: Buffer): string | undefined {
  const first = bytes[0];
  if (first === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (first === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return first === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
}
