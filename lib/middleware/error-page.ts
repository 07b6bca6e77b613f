import { readFile } from 'node:fs/promises';
import { isAbsolute, join, sep } from 'node:path';
import type { Context } from 'koa';
import { shortPath } from '../base/source-location.js';
import { type Frame, framesOf } from '../base/stack-frames.js';
import { routerStatesOf } from '../dispatch/router-state.js';
import { type Html, html } from '../handlers/views/html.js';
import type { ErrorReport } from '../http/error-report.js';
import { verbsOf } from '../route/route.js';
import { nearestRoutes } from '../tools/inspect/nearest.js';
import { STYLE } from './error-page-style.js';

const LINES_AROUND = 5;
const MOST_CAUSES = 3;
const OWN_FILES = join(__dirname, '..') + sep;

/** A page with no script and nothing to fetch. It shows no header or cookie, even when verbose. */
export async function errorPage(
  ctx: Context,
  report: ErrorReport,
  verbose: boolean,
  unexpected?: Error,
): Promise<string> {
  const { code, name, message } = report;
  const unrouted = code === 404 && ctx._matchedRoute === undefined;
  const details = verbose && (unexpected ? await traces(unexpected) : unrouted && routesNear(ctx));
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${code} ${name}</title>
<style>${html.raw(STYLE)}</style>
<main>
<p class="status">${code}</p>
<h1>${name}</h1>
${message !== null && html`<p class="message">${message}</p>`}
${details}
<footer>${ctx.method} <code>${ctx.originalUrl.split('?', 1)[0]}</code>${ctx.request.id && html` · Request <code>${ctx.request.id}</code>`}</footer>
</main>
</html>`.toHTML();
}

async function traces(error: Error, depth = 0): Promise<Html> {
  // The message may quote a user's text, which must not pass for a frame and name a file to show.
  const frames = framesOf((error.stack ?? '').replace(error.message, ''));
  const first = frames.find(isAppFrame);
  const rows = await Promise.all(frames.map((frame) => frameRow(frame, frame === first)));
  const heading = depth === 0 ? error.name : `Caused by ${error.name}: ${error.message}`;
  const { cause } = error;
  const further = cause instanceof Error && depth < MOST_CAUSES && (await traces(cause, depth + 1));
  return html`<h2>${heading}</h2><div class="card">${rows}</div>${further}`;
}

function isAppFrame({ file }: Frame): boolean {
  return isAbsolute(file) && !file.includes('node_modules') && !file.startsWith(OWN_FILES);
}

async function frameRow(frame: Frame, open: boolean): Promise<Html> {
  const label = `${shortPath(frame.file)}:${frame.line}${frame.name && ` in ${frame.name}`}`;
  const readable = isAppFrame(frame) && /\.[cm]?[jt]sx?$/.test(frame.file);
  const source = readable ? await readFile(frame.file, 'utf8').catch(() => '') : '';
  if (source === '') return html`<p class="frame">${label}</p>`;
  const start = Math.max(1, frame.line - LINES_AROUND);
  const lines = source.split(/\r?\n/).slice(start - 1, frame.line + LINES_AROUND);
  const excerpt = lines.map(
    (text, at) =>
      html`<span class="${start + at === frame.line && 'thrown'}"><b>${start + at}</b>${text}</span>`,
  );
  return html`<details ${open && 'open'}><summary>${label}</summary><pre>${excerpt}</pre></details>`;
}

function routesNear(ctx: Context): Html | false {
  const routes = routerStatesOf(ctx.routes).flatMap(({ namedRoutes }) =>
    namedRoutes.matcher.compiledRoutes.map(({ route }) => route),
  );
  const rows = nearestRoutes(routes, ctx.url.split('?', 1)[0] ?? '', 5).map(
    ({ route }) => html`<tr>
<td>${verbsOf(route)}<td>${route.path}<td class="soft">${route.target.label}<td class="soft">${route.source}`,
  );
  return (
    rows.length > 0 && html`<h2>Nearest routes</h2><div class="card"><table>${rows}</table></div>`
  );
}
