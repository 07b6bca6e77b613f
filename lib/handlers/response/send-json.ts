import type { Context } from 'koa';
import { isPlainObject } from '../../base/objects.js';
import { isJson } from '../../http/media-type.js';

/** Sends any value as JSON. Koa alone would send a string as text, and `null` as no body. */
export function sendJson({ response }: Context, value: unknown): void {
  if (Array.isArray(value) || isPlainObject(value)) {
    response.body = value;
  } else {
    if (!isJson(response.type)) response.type = 'json';
    response.body = JSON.stringify(value);
  }
}
