import { lazy } from '../base/memoize.js';

/** Loaded on first use, because only resources and controllers need it. */
export const inflector = lazy(() => require('inflected') as typeof import('inflected'));
