/** Milliseconds for which one response may keep all other requests waiting. */
const SLICE_DURATION = 4;

/**
 * Tells a loop when to yield to the event loop. Awaiting a resolved promise does not yield to it.
 */
export class TimeSlice {
  #end: number | undefined;

  isOver(): boolean {
    if (this.#end !== undefined) return performance.now() > this.#end;
    this.#end = performance.now() + SLICE_DURATION;
    setImmediate(() => (this.#end = undefined));
    return false;
  }
}
