import { inspect } from 'node:util';
import { Html } from '../views/html.js';

/** One event of an event stream. */
export interface ServerSentEvent {
  /**
   * The event's data. A string or `html` fragment is sent as it is. Other values are sent as JSON.
   */
  data?: unknown;
  /** The name that the client listens for, `message` by default. */
  event?: string | undefined;
  /** The event's id. The client sends it back as `lastEventId` when it reconnects. */
  id?: string | number | bigint | undefined;
  /** Milliseconds that the client waits before it reconnects. */
  retry?: number | undefined;
}

const FIELDS = ['id', 'event', 'retry', 'data'];
const LINE_BREAK = /\r\n|\r|\n/g;
// A client ignores an id that has a NUL.
const INVALID_IN_NAME = /\r\n|[\r\n\0]/g;

/** Node's `events.on` yields arrays of a listener's arguments, so an array of one item is unwrapped. */
export function unwrapArguments(value: unknown): unknown {
  return Array.isArray(value) && value.length === 1 ? value[0] : value;
}

/** The event that a yielded value stands for. */
export function eventOf(value: unknown): ServerSentEvent {
  if (['string', 'number', 'boolean'].includes(typeof value) || value instanceof Html) {
    return { data: value };
  }
  if (typeof value === 'object' && value !== null && isEvent(value)) return value;
  throw invalidEvent('An event is a string or { data, event, id, retry }', value);
}

/**
 * A record such as `{ id, title }` is not an event. It was meant as the data, and would be lost.
 */
function isEvent(value: object): boolean {
  if ('data' in value) return true;
  const keys = Object.keys(value);
  return keys.length > 0 && keys.every((key) => FIELDS.includes(key));
}

/** Formats an event as text. `onChanged` is called for each field whose value had to be changed. */
export function formatEvent(
  { id, event, retry, data }: ServerSentEvent,
  onChanged: (field: string) => void,
): string {
  const oneLine = (field: string, value: unknown): string => {
    if (typeof value === 'number' || typeof value === 'bigint') return `${value}`;
    if (typeof value !== 'string') {
      throw invalidEvent(`An event's ${field} must be a string or a number`, value);
    }
    const text = value.replace(INVALID_IN_NAME, ' ');
    if (text !== value) onChanged(field);
    return text;
  };
  // A client drops one space after the colon. Adding a space preserves a value's own leading space.
  let lines = '';
  if (isGiven(id)) lines += `id: ${oneLine('id', id)}\n`;
  if (isGiven(event)) lines += `event: ${oneLine('name', event)}\n`;
  if (isGiven(retry)) lines += `retry: ${milliseconds(retry)}\n`;
  // Without a line of data, a client would not fire even an event that has a name.
  if (data !== undefined || isGiven(event)) {
    lines += `data: ${continued(textOf(data))}\n`;
  }
  return `${lines}\n`;
}

/** Starts each later line with its field name. Searching is much cheaper than `replace`. */
function continued(text: string): string {
  return text.includes('\n') || text.includes('\r') ? text.replace(LINE_BREAK, '\ndata: ') : text;
}

function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

function milliseconds(retry: unknown): number {
  const whole = typeof retry === 'number' && retry >= 0 ? Math.round(retry) : NaN;
  if (Number.isSafeInteger(whole)) return whole;
  throw invalidEvent("An event's retry must be a number of milliseconds", retry);
}

function textOf(data: unknown = ''): string {
  if (data instanceof Html) return data.toHTML();
  const text = typeof data === 'string' ? data : (JSON.stringify(data) as string | undefined);
  if (text === undefined) {
    throw invalidEvent("An event's data must be a string or have a JSON form", data);
  }
  return text;
}

function invalidEvent(rule: string, given: unknown): TypeError {
  return new TypeError(`${rule}. Got ${inspect(given, { depth: 0 })}.`);
}
