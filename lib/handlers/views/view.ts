import { inspect, types } from 'node:util';
import { isThenable } from '../../base/objects.js';
import { fullType, isJson, isXml, type MediaType, mediaType } from '../../http/media-type.js';
import { checkFormats, type Format, formatsFor } from './formats.js';
import { Html, ignoreRejections, markupOf, TO_MARKUP } from './html.js';
import { outputType, withOutputType } from './output-type.js';

interface UsualFormats<Data> {
  /** Returns the value to send as JSON. */
  json?: (data: Data) => unknown;
  /**
   * Returns the HTML to send. A plain string is not escaped, so use the `html` tag for users' text.
   */
  html?: (data: Data) => Html | Rendering | string;
  /** Returns the plain text to send. */
  text?: (data: Data) => string;
}

type Content = Html | Rendering | string | Uint8Array;
type ContentExtension =
  'atom' | 'csv' | 'ics' | 'jpg' | 'md' | 'pdf' | 'png' | 'rss' | 'svg' | 'xml';
type ContentType = `${'audio' | 'font' | 'image' | 'text' | 'video'}/${string}`;

/** Any other key may name a kind of JSON, so what it returns is checked when it runs. */
type AnyFormats<Data> = UsualFormats<Data> &
  Partial<Record<ContentExtension | ContentType, (data: Data) => Content>> &
  Record<string, ((data: Data) => unknown) | undefined>;

/** A function for each extension or full media type. */
export type ViewFormats<Data> = UsualFormats<Data> | AnyFormats<Data>;

/** A view with its data. Return it from a handler, or put it in another view. */
export interface Rendering {
  /** Renders the view's `json` format. Throws if the view has none. */
  toJSON(): unknown;
  /** Renders the view's `html` format. Throws if the view has none. */
  toHTML(): string;
  /** Renders the view's `text` format. Throws if the view has none. */
  toString(): string;
}

/** What `view()` returns. */
export type View<Data> = (data: Data) => Rendering;

const AS_JSON = mediaType('json');
const AS_HTML = mediaType('html');
const AS_TEXT = mediaType('text');

export class BoundView<Data> implements Rendering {
  readonly #formats: readonly Format<Data>[];
  readonly #data: Data;

  constructor(formats: readonly Format<Data>[], data: Data) {
    this.#formats = formats;
    this.#data = data;
  }

  get formats(): readonly Format<Data>[] {
    return this.#formats;
  }

  toJSON(): unknown {
    return this.render(outputTypeIf(isJson) ?? AS_JSON);
  }

  toHTML(): string {
    return this.#text(outputTypeIf((type) => type === 'text/html') ?? AS_HTML);
  }

  toString(): string {
    return this.#text(outputTypeIf((type) => type !== 'text/html' && !isJson(type)) ?? AS_TEXT);
  }

  [TO_MARKUP](): string {
    return this.#text(outputTypeIf(isMarkup) ?? AS_HTML);
  }

  /** Any value for a kind of JSON, and otherwise a string or bytes. */
  render(as: MediaType, format = formatsFor(this.#formats, as)[0]): unknown {
    if (!format) {
      throw new TypeError(`A view without ${nameOf(as)} was put into ${nameOf(as)} output.`);
    }
    return withOutputType(as, () => {
      const { render } = format;
      const value = render(this.#data);
      if (isThenable(value)) {
        ignoreRejections(value);
        throw new TypeError('A view cannot be async. Load its data first.');
      }
      if (value instanceof BoundView) return value.render(as);
      return isJson(as.type) ? value : contentOf(value, as);
    });
  }

  #text(as: MediaType): string {
    const content = this.render(as);
    if (typeof content === 'string') return content;
    throw new TypeError(`A view's ${nameOf(as)} returned bytes, so it cannot be put into text.`);
  }
}

function contentOf(value: unknown, as: MediaType): string | Uint8Array {
  if (typeof value === 'string' || types.isUint8Array(value)) return value;
  if (as.type === 'text/html' || (isXml(as.type) && Array.isArray(value))) return markupOf(value);
  if (as.type === 'text/plain' || value instanceof Html) return String(value);
  const got = inspect(value, { depth: 0 });
  throw new TypeError(`A view's ${nameOf(as)} must return a string or bytes. Got ${got}.`);
}

function outputTypeIf(test: (type: string) => boolean): MediaType | undefined {
  const output = outputType();
  return output && test(output.type) ? output : undefined;
}

function isMarkup(type: string): boolean {
  return type === 'text/html' || isXml(type);
}

function nameOf(type: MediaType): string {
  return type.format === undefined || type.parameters ? fullType(type) : type.format;
}

/**
 * Defines how to render the same data in several media types. Each key is a file extension or a
 * full media type. The route's format or the `Accept` header chooses which one is sent.
 *
 * @example
 * const itemView = view({
 *   json: (item: Item) => ({ id: item.id }),
 *   html: (item: Item) => html`<li>${item.content}</li>`,
 *   'text/csv': (item: Item) => `${item.id}`,
 * });
 */
export function view<Data = void>(formats: ViewFormats<Data>): View<Data> {
  const checked = checkFormats<Data>(formats);
  return (data) => new BoundView(checked, data);
}
