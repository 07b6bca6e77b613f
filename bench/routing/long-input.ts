import { z } from 'zod';
import type { Scenario } from './scenarios.js';
import type { Probe } from './tables.js';
import { endpoint, orion } from 'koa-orion';

const fill = (unit: string, length: number): string => unit.repeat(length / unit.length);

/** For each part of a request, text that would make a badly written pattern or parser backtrack. */
const REQUESTS: Record<string, (length: number) => Partial<Probe>> = {
  path: (length) => ({ url: `/${fill('a-.%c3%a9/x/', length)}!` }),
  segment: (length) => ({ url: `/${fill('-.', length)}/!` }),
  query: (length) => ({ url: `/query?${fill('aaaaaaaaaaaa[b][c]=%41&', length)}` }),
  Host: (length) => ({ headers: { host: fill('a.', length) } }),
  Accept: (length) => ({ headers: { accept: `${fill('image/a; q ="\\",', length)}",*/*` } }),
  'Content-Type': (length) => ({
    headers: { 'content-length': '1', 'content-type': fill('; ', length) },
  }),
  override: (length) => ({
    method: 'POST',
    headers: { 'x-http-method-override': fill(' ,', length) },
  }),
};

export const LONG_INPUTS = Object.keys(REQUESTS);

const ok = (): string => 'ok';

/** The name gives the part and its size, as in `path, 16 KB`. */
export function longInput(name: string): Scenario {
  const [part = '', size = ''] = name.split(', ');
  const probe = {
    method: 'GET',
    url: '/x',
    expected: 'ok',
    ...REQUESTS[part]?.(parseInt(size) * 1000),
  };
  const middleware = orion((app) => {
    app.get(':a-:b.:c/end', ok).get('*a/x/*b/end', ok);
    app.get('query', endpoint({ params: { query: z.object({}) }, call: ok }));
    app.subdomain(':a.:b', (host) => host.get('x', ok));
    app.get('x', ok, { accept: ['json', 'image/*'], contentType: 'json' });
    app.match('*rest', ok);
  });
  return { middleware, probe: () => probe };
}
