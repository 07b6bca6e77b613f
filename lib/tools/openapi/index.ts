export { openapi, type OpenApiDocument } from './document.js';
export type { OpenApiOptions } from './options.js';
