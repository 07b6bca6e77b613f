/** What follows a media type, such as `{ version: '1' }`. Names are in lower case. */
export type MediaParameters = Readonly<Record<string, string>>;

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const PRINTABLE = /^[ -~]+$/;
const UP_TO = {
  ',': /(?:[^",]|"(?:[^"\\]|\\.?)*"?)+/g,
  ';': /(?:[^";]|"(?:[^"\\]|\\.?)*"?)+/g,
};

/** Splits a header, but not inside quotes. */
export function splitAt(separator: ',' | ';', text: string): string[] {
  return text.match(UP_TO[separator]) ?? [];
}

/** Parses the parameters of `type/subtype; name=value`. A missing value becomes `''`. */
export function parametersOf(text: string): MediaParameters {
  const pairs = splitAt(';', text)
    .slice(1)
    .filter((pair) => pair.trim() !== '')
    .map((pair): [string, string] => {
      const [name = '', ...value] = pair.split('=');
      return [name.trim().toLowerCase(), unquote(value.join('=').trim())];
    });
  return Object.fromEntries(pairs);
}

export function isWellFormed(parameters: MediaParameters): boolean {
  return Object.entries(parameters).every(
    ([name, value]) => TOKEN.test(name) && PRINTABLE.test(value),
  );
}

export function writeParameters(parameters: MediaParameters): string {
  return Object.entries(parameters)
    .map(([name, value]) => `; ${name}=${TOKEN.test(value) ? value : quote(value)}`)
    .join('');
}

/**
 * Counts the parameters that both sides have. Returns `undefined` if their values conflict. A
 * parameter that only one side has is ignored.
 */
export function sharedParameters(
  own: MediaParameters | undefined,
  asked: MediaParameters | undefined,
): number | undefined {
  if (own === undefined || asked === undefined) return 0;
  let shared = 0;
  for (const [name, value] of Object.entries(own)) {
    if (!Object.hasOwn(asked, name)) continue;
    if (asked[name] !== '*' && asked[name]?.toLowerCase() !== value.toLowerCase()) return undefined;
    shared += 1;
  }
  return shared;
}

export function withoutCharset(parameters: MediaParameters = {}): MediaParameters {
  return Object.fromEntries(Object.entries(parameters).filter(([name]) => name !== 'charset'));
}

function quote(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&')}"`;
}

function unquote(value: string): string {
  return value.startsWith('"') ? value.replace(/\\(.)|"/g, '$1') : value;
}
