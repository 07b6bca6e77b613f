import { OrionError, unknownName } from '../base/orion-error.js';
import type { RouteSet } from './route-set.js';

/** Runs `work` on the resource's member or collection. Without `on`, it uses the current block. */
export function declareOn(routeSet: RouteSet, on: unknown, work: () => void): void {
  if (on === undefined) return work();
  if (on !== 'member' && on !== 'collection') {
    throw unknownName('value of on', on, ['member', 'collection']);
  }
  const { resource } = routeSet.scope;
  if (!resource) throw new OrionError('This belongs in the block of resources() or resource().');
  routeSet.within({ ...(on === 'collection' && resource.collection), nameFirst: true }, work);
}
