import type { Token } from 'path-to-regexp';
import { interned } from '../base/strings.js';
import type { Params } from '../route/fill.js';
import { segmentEnd } from './segment-index.js';

/** A param of a simple pattern, and how much literal text stands before it. */
export interface ParamSlot {
  readonly gap: number;
  readonly name: string;
  readonly next: ParamSlot | undefined;
}

/** Routes with params in the same places share their slots, which then stay in the processor's cache. */
export class SlotPool {
  readonly #byNext = new Map<ParamSlot | undefined, Map<string, ParamSlot>>();

  /** In a simple pattern, text and params take turns. */
  slotsOf(tokens: readonly Token[], at = 0): ParamSlot | undefined {
    const text = tokens[at];
    const param = tokens[at + 1];
    if (text?.type !== 'text' || param?.type !== 'param') return undefined;
    const next = this.slotsOf(tokens, at + 2);
    const known = this.#byNext.get(next) ?? new Map<string, ParamSlot>();
    const key = `${text.value.length} ${param.name}`;
    const shared = known.get(key);
    if (shared) return shared;
    const slot = { gap: text.value.length, name: interned(param.name), next };
    this.#byNext.set(next, known.set(key, slot));
    return slot;
  }
}

/** Cuts the params out of a path that is known to match. */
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
