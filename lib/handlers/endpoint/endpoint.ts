import { lazy } from '../../base/memoize.js';
import type { Endpoint, EndpointFactory } from './definition.js';
import { factoryOf } from './middleware.js';

export type { Endpoint, EndpointFactory };

// Loaded on first use, so that an app that only routes starts faster.
const engine = lazy(() => require('./define-endpoint.js') as typeof import('./define-endpoint.js'));

/**
 * A handler that declares its input, its output and its errors.
 *
 * @example
 * const show = endpoint({
 *   params: { path: z.object({ id: z.int() }) },
 *   errors: { ItemNotFound: 404 },
 *   call({ params, errors }) {
 *     if (!items.has(params.path.id)) throw new errors.ItemNotFound();
 *     return items.get(params.path.id);
 *   },
 * });
 */
export const endpoint = factoryOf(() => engine().defineEndpoint) as EndpointFactory;
