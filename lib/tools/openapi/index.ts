export type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
export { openapi, type OpenApiDocument } from './document.js';
export type { OpenApiOptions } from './options.js';
