import { isThenable } from '../../base/objects.js';
import { checkKeys, OrionError } from '../../base/orion-error.js';
import { type Html, markupOf } from './html.js';

export interface ViewFormats<Data> {
  json?: (data: Data) => unknown;
  /** A plain string is taken as finished markup; the `html` tag escapes for you. */
  html?: (data: Data) => Html | Rendering | string;
  text?: (data: Data) => string;
}

export type ViewFormat = keyof ViewFormats<never>;

/** A view with its data. Return it from a handler, or put it in another view. */
export interface Rendering {
  toJSON(): unknown;
  toHTML(): string;
  toString(): string;
}

/** What `view()` returns. */
export type View<Data> = (data: Data) => Rendering;

export class BoundView<Data> implements Rendering {
  readonly #formats: ViewFormats<Data>;
  readonly #data: Data;

  constructor(formats: ViewFormats<Data>, data: Data) {
    this.#formats = formats;
    this.#data = data;
  }

  get formats(): ViewFormat[] {
    return (Object.keys(this.#formats) as ViewFormat[]).filter((format) => this.#formats[format]);
  }

  toJSON(): unknown {
    const value = this.#render('json');
    return value instanceof BoundView ? value.toJSON() : value;
  }

  toHTML(): string {
    const value = this.#render('html');
    return typeof value === 'string' ? value : markupOf(value);
  }

  toString(): string {
    return String(this.#render('text'));
  }

  #render(format: ViewFormat): unknown {
    const render = this.#formats[format];
    if (!render) throw new TypeError(`A view without ${format} was put into ${format} output.`);
    const value = render(this.#data);
    if (isThenable(value)) throw new TypeError('A view cannot be async. Load its data first.');
    return value;
  }
}

/**
 * One shape of data in several formats. The request picks one.
 *
 * @example
 * const itemView = view({
 *   json: (item: Item) => ({ id: item.id }),
 *   html: (item: Item) => html`<li>${item.content}</li>`,
 * });
 */
export function view<Data = void>(formats: ViewFormats<Data>): View<Data> {
  checkKeys(formats, ['json', 'html', 'text'], 'view format');
  if (!Object.values(formats).some(Boolean)) {
    throw new OrionError('A view needs json, html or text.');
  }
  return (data) => new BoundView(formats, data);
}
