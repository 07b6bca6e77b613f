import { formatsOf } from '../../helpers/same-name-routes.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import { expandGroups, paramsOf } from '../../route/pattern.js';

export interface Template {
  /** `/posts/{postId}`. */
  readonly path: string;
  readonly params: readonly string[];
}

/** OpenAPI has no optional params, so a route is one path for each form it can take. */
export function templatesOf(compiled: CompiledRoute): Template[] {
  const { pattern, constraints } = compiled.route;
  return expandGroups(pattern.tokens)
    .reverse()
    .flatMap((parts) => {
      const path =
        parts.map((part) => (part.type === 'text' ? part.value : `{${part.name}}`)).join('') || '/';
      const params = paramsOf(parts);
      if (constraints.formats.length === 0) return [{ path, params }];
      const formats = formatsOf(compiled);
      if (formats.some((format) => path.endsWith(`.${format}`))) return [{ path, params }];
      if (formats.length === 0) {
        return [{ path: `${path}.{format}`, params: [...params, 'format'] }];
      }
      return formats.map((format) => ({ path: `${path}.${format}`, params }));
    });
}
