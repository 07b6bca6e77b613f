import { lazy } from '../../base/memoize.js';

const cookie = lazy(() => require('cookie') as typeof import('cookie'));

/** The cookies in a `Cookie` header, by name. */
export function cookiesOf(header: string): Record<string, string | undefined> {
  return { ...cookie().parseCookie(header, { decode }) };
}

/** A value may be in quotes (RFC 6265, 4.1.1), which `ctx.cookies.get` removes too. */
function decode(sent: string): string {
  const text = /^".*"$/.test(sent) ? sent.slice(1, -1) : sent;
  // A browser sends what a script has stored as UTF-8, and Node reads each byte as a character.
  const escaped = text.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  try {
    return decodeURIComponent(escaped);
  } catch {
    return text;
  }
}
