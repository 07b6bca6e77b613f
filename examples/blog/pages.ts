import { fileURLToPath } from 'node:url';
import { Eta } from 'eta';
import type { Context } from 'koa';
import { localsFor } from './locales.js';
import { settings } from './settings.js';
import { type Html, html, type Issue } from 'koa-orion';

const templates = new Eta({ views: fileURLToPath(new URL('templates', import.meta.url)) });

export function renderTemplate(ctx: Context, name: string, locals: object): string {
  const shared = { prefix: settings.basePath, params: ctx.params as object, routes: ctx.routes };
  return templates.render(name, { ...shared, ...localsFor(ctx), ...locals });
}

/** A page for a handler to return. Eta has already escaped the values. */
export function page(ctx: Context, name: string, locals: object): Html {
  return html.raw(renderTemplate(ctx, name, locals));
}

/** Redirects with 303, so that the browser follows with a GET. */
export function seeOther(ctx: Context, path: string): void {
  ctx.status = 303;
  ctx.redirect(path);
}

/** The first message for each field of a form, as in `{ title: 'Give the post a title.' }`. */
export function problemsIn(issues: readonly Issue[]): Record<string, string> {
  const problems: Record<string, string> = {};
  for (const { path, message } of issues) problems[String(path[0])] ??= message;
  return problems;
}

/** The text that was typed into a form, to show it again. */
export function typedIn(form: object = {}): object {
  return Object.fromEntries(Object.entries(form).filter(([, value]) => typeof value === 'string'));
}
