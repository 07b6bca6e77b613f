import type { Context } from 'koa';
import { hideAssumption } from './default-status.js';
import { hearBodyErrors } from './streams.js';

const EXTENDED = Symbol('extended');

/** Done once for each app, on `app.response`, which is where Koa has an app's responses extended. */
export function extendResponses({ response }: Context): void {
  if (EXTENDED in response) return;
  const appResponse = Object.getPrototypeOf(response) as object;
  Object.defineProperty(appResponse, EXTENDED, { value: true });
  hideAssumption(appResponse);
  hearBodyErrors(appResponse);
}
