import escapeHtml from 'escape-html';
import { hasMethod, isThenable } from '../../base/objects.js';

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
 * A template that escapes what it is given. Fragments, views and lists of them go in as markup;
 * `null`, `undefined` and `false` leave nothing.
 *
 * @example html`<ul>${items.map((item) => html`<li>${item.name}</li>`)}</ul>`
 */
export function html(strings: TemplateStringsArray, ...values: readonly unknown[]): Html {
  if (!Array.isArray(strings)) throw new TypeError('html is a template tag: write html`<p>…</p>`.');
  return new Html(String.raw({ raw: strings }, ...values.map(markupOf)));
}

/** Markup that you vouch for, such as a template engine's output. It is not escaped. */
html.raw = (markup: string): Html => new Html(markup);

export function markupOf(value: unknown): string {
  if (value === null || value === undefined || value === false) return '';
  if (Array.isArray(value)) return value.map(markupOf).join('');
  if (hasMethod(value, 'toHTML')) return String(value.toHTML());
  if (isThenable(value)) throw new TypeError('html was given a promise. Await it first.');
  return escapeHtml(String(value));
}
