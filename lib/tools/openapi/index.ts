export { openapi, type OpenApiDocument, type OpenApiOptions } from './document.js';
