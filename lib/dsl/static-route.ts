import { checkKeys } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import { FILE_PARAM, staticTarget } from '../handlers/files/static.js';
import type { HelperOption } from '../helpers/names.js';
import { withoutTrailingSlash } from '../route/pattern.js';
import { addRoute, checkPath } from './add-route.js';
import { ANNOTATION_OPTIONS, type AnnotationOptions } from './annotations.js';
import type { RouteSet } from './route-set.js';

export interface StaticOptions extends AnnotationOptions {
  dir: string | URL;
  /** How long browsers may keep a file, in milliseconds. */
  maxAge?: number;
  helper?: HelperOption;
}

export function declareStatic(
  routeSet: RouteSet,
  source: SourceLocation,
  path: unknown,
  options: Partial<StaticOptions> = {},
): void {
  checkPath(path);
  checkKeys(options, ['dir', 'maxAge', 'helper', ...ANNOTATION_OPTIONS]);
  addRoute(routeSet, {
    kind: 'static',
    methods: ['GET'],
    path: `${withoutTrailingSlash(path)}{/*${FILE_PARAM}}`,
    options,
    target: () => staticTarget(options.dir, options.maxAge ?? 0),
    source,
  });
}
