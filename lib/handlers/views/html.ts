import { types } from 'node:util';
import escapeHtml from 'escape-html';
import { hasMethod, isThenable } from '../../base/objects.js';
import { isXml } from '../../http/media-type.js';
import { outputType } from './output-type.js';

/** The method that returns a view's HTML, or its XML inside an XML document. */
export const TO_MARKUP = Symbol('to markup');

// XML cannot represent these characters, and one of them would make the whole document invalid.
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Markup that is safe to put in a page. A handler may return it. */
export class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  /** Returns the markup. */
  toHTML(): string {
    return this.#markup;
  }

  /** Returns the markup, so that a fragment can be used as a string. */
  toString(): string {
    return this.#markup;
  }

  /** Returns the markup, so that a fragment becomes a string in JSON. */
  toJSON(): string {
    return this.#markup;
  }
}

/**
 * A template tag for HTML or XML that escapes its values. Fragments and views, and arrays of them,
 * are inserted as markup. `null`, `undefined` and `false` insert nothing.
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

/**
 * Marks trusted markup, such as a template engine's output, so that it is not escaped. Never pass
 * it a user's text.
 */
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

/** Nothing will await these promises, and an unhandled rejection would end the process. */
export function ignoreRejections(value: unknown): void {
  if (Array.isArray(value)) value.forEach(ignoreRejections);
  else if (types.isPromise(value)) value.catch(() => undefined);
}

function isView(value: unknown): value is { [TO_MARKUP](): string } {
  return typeof value === 'object' && value !== null && TO_MARKUP in value;
}
