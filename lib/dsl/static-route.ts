import { listOf } from '../base/objects.js';
import { checkKeys } from '../base/orion-error.js';
import type { SourceLocation } from '../base/source-location.js';
import type { FolderOptions } from '../handlers/files/options.js';
import type { HelperOption } from '../helpers/names.js';
import { withoutTrailingSlash } from '../route/pattern.js';
import { addRoute, checkPath } from './add-route.js';
import { ANNOTATION_OPTIONS, type AnnotationOptions } from './annotations.js';
import { middlewareOf } from './middleware.js';
import type { MiddlewareOption } from './options.js';
import type { RouteSet } from './route-set.js';

const FOLDER_OPTIONS = ['dir', 'maxAge', 'immutable', 'precompressed', 'fallback'];

/** The options of `app.static`. */
export interface StaticOptions extends FolderOptions, AnnotationOptions, MiddlewareOption {
  /** Names the URL helpers for the files: `'asset'` gives `assetPath('app.css')`. */
  helper?: HelperOption;
}

export function declareStatic(
  routeSet: RouteSet,
  source: SourceLocation,
  path: unknown,
  options: Partial<StaticOptions> = {},
): void {
  checkPath(path);
  checkKeys(options, [...FOLDER_OPTIONS, 'helper', 'middleware', ...ANNOTATION_OPTIONS]);
  // Loaded here, so that an app without static files starts faster.
  const { FILE_PARAM, staticTarget } =
    require('../handlers/files/static.js') as typeof import('../handlers/files/static.js');
  addRoute(routeSet, {
    kind: 'static',
    methods: ['GET'],
    path: `${withoutTrailingSlash(path)}{/*${FILE_PARAM}}`,
    options,
    target: () => staticTarget(options, source),
    middleware: middlewareOf(listOf(options.middleware), routeSet.instances),
    source,
  });
}
