import type { Token } from 'path-to-regexp';
import type { Params } from '../route/fill.js';
import { segmentEnd } from './segment-index.js';

/** A param of a simple pattern, and how much literal text stands before it. */
export interface ParamSlot {
  readonly gap: number;
  readonly name: string;
  readonly next: ParamSlot | undefined;
}

/** In a simple pattern, text tokens and param tokens alternate. */
export function slotsOf(tokens: readonly Token[], at = 0): ParamSlot | undefined {
  const [text, param] = [tokens[at], tokens[at + 1]];
  if (text?.type !== 'text' || param?.type !== 'param') return undefined;
  return { gap: text.value.length, name: param.name, next: slotsOf(tokens, at + 2) };
}

/** Extracts the params from a path that is known to match. */
export function sliceParams(path: string, slots: ParamSlot | undefined): Params {
  const params: Params = {};
  let end = 0;
  for (let slot = slots; slot !== undefined; slot = slot.next) {
    const start = end + slot.gap;
    end = segmentEnd(path, start);
    params[slot.name] = path.slice(start, end);
  }
  return params;
}
