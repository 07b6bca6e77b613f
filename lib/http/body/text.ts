import { TextDecoder } from 'node:util';
import { BadRequest, UnsupportedType } from '../http-error.js';

export function charsetOf(contentType: string): string {
  return /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentType)?.[1]?.toLowerCase() ?? 'utf-8';
}

/** Decodes by the byte-order mark, else the declared charset. It refuses rather than guess. */
export function decodeText(bytes: Buffer, declared: string): string {
  const charset = markedCharset(bytes) ?? declared;
  const decoder = decoderFor(charset);
  try {
    // Streaming, as Node 20's one-shot path reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new BadRequest(
      `The body is not valid ${charset}. Send UTF-8, or name the charset in Content-Type`,
    );
  }
}

function decoderFor(charset: string): TextDecoder {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new UnsupportedType(`The charset ${charset} is not supported. Send UTF-8`);
  }
}

function markedCharset([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}
