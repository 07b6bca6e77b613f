import { readFile } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import type { Context } from 'koa';
import { shortPath, SourceLocation } from '../base/source-location.js';
import { type Frame, framesOf } from '../base/stack-frames.js';
import { type Html, html } from '../handlers/views/html.js';
import { asError, classNameOf, type ErrorReport } from '../http/error-report.js';
import { verbsOf } from '../route/route.js';
import { STYLE } from './error-page-style.js';
import { type MountedMiss, nearMisses } from './near-misses.js';

const LINES_AROUND = 5;
const MAX_CAUSES = 3;
const MAX_LINE_LENGTH = 500;
const ROUTING_STATUSES = [404, 405, 406, 415];
const OWN_FOLDER = ownFolder();

/**
 * The HTML error page. It has no scripts or external files, and never shows cookies or credentials.
 */
export async function errorPage(
  ctx: Context,
  report: ErrorReport,
  verbose: boolean,
  unexpected?: Error,
): Promise<string> {
  const { code, name, message } = report;
  const mayBeUnrouted = ROUTING_STATUSES.includes(code);
  const details =
    verbose && (unexpected ? await traces(unexpected) : mayBeUnrouted && routesNear(ctx));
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
  // The message may contain user input. Remove it, so that it cannot pose as a stack frame and
  // choose a file to show.
  const frames = framesOf((error.stack ?? '').replace(error.message, ''));
  const first = frames.find(isAppFrame);
  const rows = await Promise.all(frames.map((frame) => frameRow(frame, frame === first)));
  const name = classNameOf(error);
  const heading = depth === 0 ? name : `Caused by ${name}: ${error.message}`;
  const { cause } = error;
  const further = cause instanceof Error && depth < MAX_CAUSES && (await traces(cause, depth + 1));
  return html`<h2>${heading}</h2><div class="card">${rows}</div>${further}`;
}

function isAppFrame({ file }: Frame): boolean {
  const isOwn = OWN_FOLDER !== undefined && file.startsWith(OWN_FOLDER);
  return isAbsolute(file) && !file.includes('node_modules') && !isOwn;
}

async function frameRow(frame: Frame, open: boolean): Promise<Html> {
  const label = `${shortPath(frame.file)}:${frame.line}${frame.name && ` in ${frame.name}`}`;
  const readable = isAppFrame(frame) && /\.[cm]?[jt]sx?$/.test(frame.file);
  const source = readable ? await readFile(frame.file, 'utf8').catch(() => '') : '';
  const start = Math.max(1, frame.line - LINES_AROUND);
  const lines = source.split(/\r?\n/).slice(start - 1, frame.line + LINES_AROUND);
  // Minified code tells the reader nothing, and one line of it may be a megabyte.
  const isMinified = lines.join('').length > lines.length * MAX_LINE_LENGTH;
  if (source === '' || isMinified) return html`<p class="frame">${label}</p>`;
  const excerpt = lines.map(
    (text, at) =>
      html`<span class="${start + at === frame.line && 'thrown'}"><b>${start + at}</b>${text}</span>`,
  );
  return html`<details ${open && 'open'}><summary>${label}</summary><pre>${excerpt}</pre></details>`;
}

function routesNear(ctx: Context): Html | false {
  try {
    const rows = nearMisses(ctx).map(missRow);
    return (
      rows.length > 0 && html`<h2>Nearest routes</h2><div class="card"><table>${rows}</table></div>`
    );
  } catch (error) {
    // The search runs the app's constraints again, also for other methods, and they may throw.
    ctx.app.emit('error', asError(error), ctx);
    return false;
  }
}

function missRow({ route, prefix, reason }: MountedMiss): Html {
  const path = prefix !== '' && route.path === '/' ? prefix : prefix + route.path;
  return html`<tr>
<td>${verbsOf(route)}<td>${path}<p class="reason">${reason}</p><td class="soft">${route.target.label}<br>${route.source}`;
}

/** This package's folder, or `undefined` if it is bundled into one file with the app. */
function ownFolder(): string | undefined {
  const here = (): SourceLocation => new SourceLocation(here);
  return /^(.*[\\/])middleware[\\/]error-page\.[jt]s$/.exec(here().frame.file)?.[1];
}
