import { inspect } from 'node:util';
import { signatureError } from '../dispatch/signed-link.js';
import { statusText } from '../http/http-error.js';
import type { RouteRequest } from '../matching/route-request.js';
import { type Route, verbsOf } from '../route/route.js';
import { contractOf } from '../tools/inspect/contract.js';
import { explain } from '../tools/inspect/explain.js';
import { mockRequest } from '../tools/inspect/recognize.js';
import type { Internals } from '../tools/internals.js';
import type { App } from './load.js';
import { paint } from './paint.js';
import { type Flags, type Outcome, UsageError } from './usage.js';

export function explainRequest(
  { internals }: App,
  { header = [] }: Flags,
  [method = '', url = '']: readonly string[],
): Outcome {
  if (!/^[a-z-]+$/i.test(method)) {
    throw new UsageError(`'${method}' is not a method. Write METHOD, then URL.`);
  }
  const headers = Object.fromEntries(header.map(parseHeader));
  const asked = mockRequest(internals, method, url, headers);
  const { recognition, matched, misses } = explain(internals, asked);
  const request = paint('bold', `${method.toUpperCase()} ${url}`);
  const lines: string[] = [];

  if (matched && recognition.route) {
    const { params, format, route } = recognition;
    const facts = {
      params: Object.entries(params)
        .map(([name, value]) => `${name} = ${JSON.stringify(value)}`)
        .join(', '),
      format,
      middleware: route.middleware.join(', '),
      ...contractOf(matched),
      helper: route.helper && `${route.helper}Path`,
      keep: matched.keep.join(', '),
      meta: Object.keys(route.meta).length > 0 && inspect(route.meta, { breakLength: Infinity }),
      signed: matched.signed && signatureVerdict(internals, asked),
    };
    lines.push(`${request} is answered by`, '', `${paint('green', '✓')} ${headline(matched)}`);
    for (const [name, fact] of Object.entries(facts)) if (fact) lines.push(`    ${name}: ${fact}`);
  } else {
    const { status, allow = [] } = recognition;
    const allowed = status === 405 || status === 204 ? ` (Allow: ${allow.join(', ')})` : '';
    lines.push(`${request} has no route: ${status} ${statusText(status)}${allowed}`);
  }
  if (misses.length > 0) lines.push('', 'Near misses:');
  for (const { route, reason } of misses) {
    lines.push(`${paint('red', '✗')} ${headline(route)}`, `    ${reason}`);
  }
  return { text: lines.join('\n'), status: matched ? 0 : 1 };
}

function signatureVerdict({ matcher, namedRoutes }: Internals, request: RouteRequest): string {
  const match = matcher.select(request);
  const problem = match && signatureError(namedRoutes.signer, match, request);
  return problem ? `403. ${problem}.` : 'the link is valid';
}

function headline(route: Route): string {
  return `${verbsOf(route)} ${route.path}  ${route.target.label}  ${paint('dim', route.source.toString())}`;
}

function parseHeader(text: string): [string, string] {
  const [, name, value = ''] = /^([\w-]+):(.*)$/.exec(text) ?? [];
  if (name === undefined) {
    throw new UsageError(`'${text}' is not a header. Write -H 'Name: value'.`);
  }
  return [name, value.trim()];
}
