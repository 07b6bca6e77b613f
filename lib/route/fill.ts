import type { Token } from 'path-to-regexp';
import { encodeParam } from '../http/path-encoding.js';

export type { Token };
export type Params = Record<string, string>;
export type Encoder = (value: string, name: string) => string;

/** Writes params into a pattern. A group is kept only if it has params and all are given. */
export function fillPath(
  tokens: readonly Token[],
  params: Readonly<Partial<Params>>,
  encode: Encoder = encodeParam,
): string {
  let path = '';
  for (const token of tokens) {
    if (token.type === 'text') path += token.value;
    else if (token.type === 'group') {
      path += isFilled(token.tokens, params) ? fillPath(token.tokens, params, encode) : '';
    } else if (token.type === 'param') path += encode(params[token.name] ?? '', token.name);
    else path += encodeGlob(params[token.name] ?? '', token.name, encode);
  }
  return path;
}

function isFilled(tokens: readonly Token[], params: Readonly<Partial<Params>>): boolean {
  let filled = false;
  for (const token of tokens) {
    if (token.type === 'group') filled ||= isFilled(token.tokens, params);
    else if (token.type === 'text') continue;
    else if (params[token.name] === undefined) return false;
    else filled = true;
  }
  return filled;
}

/** A leading slash is escaped: on `/*path` it would make `//host`, which is another site. */
function encodeGlob(value: string, name: string, encode: Encoder): string {
  return value
    .split('/')
    .map((part) => encode(part, name))
    .join('/')
    .replace(/^\//, '%2F');
}
