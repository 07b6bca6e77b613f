import { METHODS } from 'node:http';
import { listOf } from '../base/objects.js';
import { checkKeys, OrionError, warning } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import { mountTarget } from '../handlers/mount.js';
import { redirectTarget } from '../handlers/redirect.js';
import { EXPIRES, SIGNATURE } from '../helpers/signer.js';
import { addRoute } from './add-route.js';
import { ANNOTATION_OPTIONS } from './annotations.js';
import { middlewareOf } from './middleware.js';
import type { MountOptions, RedirectOptions } from './options.js';
import type { RouteSet } from './route-set.js';
import { SHARED_OPTIONS } from './verbs.js';

export function declareRedirect(
  routeSet: RouteSet,
  source: SourceLocation,
  path: unknown,
  to: unknown,
  options: RedirectOptions = {},
): void {
  if (typeof options === 'number') throw new OrionError(`Write { status: ${String(options)} }.`);
  checkKeys(options, ['status', 'middleware', ...SHARED_OPTIONS]);
  warnOfRailsParam(routeSet, source, to);
  // A browser would keep following a 301 after the link had expired.
  const { status = options.signed ? 302 : 301 } = options;
  const withheld = options.signed ? [EXPIRES, SIGNATURE] : [];
  const scopePath = routeSet.scope.path;
  addRoute(routeSet, {
    kind: 'redirect',
    methods: METHODS,
    path,
    options,
    middleware: middlewareOf(listOf(options.middleware), routeSet.instances),
    target: (_, params) => redirectTarget({ to, status, scopePath, params, withheld }),
    source,
  });
}

function warnOfRailsParam({ warnings }: RouteSet, source: SourceLocation, to: unknown): void {
  const [written, name] = (typeof to === 'string' && /%\{(\w+)\}/.exec(to)) || [];
  if (written === undefined) return;
  warnings.push(
    warning(`redirect at ${source.toString()} does not fill in ${written}. Write :${name}.`),
  );
}

export function declareMount(
  routeSet: RouteSet,
  source: SourceLocation,
  mounted: unknown,
  options: MountOptions = {},
): void {
  if (typeof mounted === 'string') {
    throw new OrionError(`The path comes second: mount(app, { at: '${mounted}' }).`);
  }
  checkKeys(options, ['at', 'middleware', 'helper', ...ANNOTATION_OPTIONS]);
  addRoute(routeSet, {
    kind: 'mount',
    methods: METHODS,
    path: options.at ?? '',
    options,
    middleware: middlewareOf(listOf(options.middleware), routeSet.instances),
    target: (pattern) => mountTarget(mounted, pattern, routeSet.settings),
    source,
  });
}
