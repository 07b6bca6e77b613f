import { types } from 'node:util';
import escapeHtml from 'escape-html';
import { hasMethod, isThenable } from '../../base/objects.js';
import { isXml } from '../../http/media-type.js';
import { outputType } from './output-type.js';

/** The method by which a view gives its HTML, or its XML where that is being written. */
export const TO_MARKUP = Symbol('to markup');

// XML has no way to write these, and one of them would spoil the whole document.
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Markup that is safe to put in a page. A handler may return it. */
export class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toHTML(): string {
    return this.#markup;
  }

  toString(): string {
    return this.#markup;
  }

  toJSON(): string {
    return this.#markup;
  }
}

/**
 * A template for HTML or XML that escapes what it is given. Fragments, views and lists of them go
 * in as markup; `null`, `undefined` and `false` leave nothing.
 *
 * @example html`<ul>${items.map((item) => html`<li>${item.name}</li>`)}</ul>`
 */
export function html(strings: TemplateStringsArray, ...values: readonly unknown[]): Html {
  if (!Array.isArray(strings)) throw new TypeError('html is a template tag: write html`<p>…</p>`.');
  try {
    return new Html(String.raw({ raw: strings }, ...values.map(markupOf)));
  } catch (error) {
    ignoreRejections(values);
    throw error;
  }
}

/** Markup that you vouch for, such as a template engine's output. It is not escaped. */
html.raw = (markup: string): Html => new Html(markup);

export function markupOf(value: unknown): string {
  if (value === null || value === undefined || value === false) return '';
  if (Array.isArray(value)) return value.map(markupOf).join('');
  if (isView(value)) return value[TO_MARKUP]();
  if (hasMethod(value, 'toHTML')) return String(value.toHTML());
  if (isThenable(value)) throw new TypeError('html was given a promise. Await it first.');
  const text = escapeHtml(String(value));
  return isXml(outputType()?.type ?? '') ? text.replace(NOT_XML, '\ufffd') : text;
}

/** Nobody is left to hear a refused promise fail, which would end the process. */
export function ignoreRejections(value: unknown): void {
  if (Array.isArray(value)) value.forEach(ignoreRejections);
  else if (types.isPromise(value)) value.catch(() => undefined);
}

function isView(value: unknown): value is { [TO_MARKUP](): string } {
  return typeof value === 'object' && value !== null && TO_MARKUP in value;
}
