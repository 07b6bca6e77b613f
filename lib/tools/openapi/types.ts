import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { ExternalDocs, Security } from '../../route/openapi-hints.js';

// `& {}` leaves a type without a name, so a user's declaration file spells it out.

export type Encoding = {
  contentType?: string;
  style?: string;
  explode?: boolean;
} & {};

export type Content = Record<
  string,
  { schema?: JsonSchema; encoding?: Record<string, Encoding>; 'x-oai-itemSchema'?: JsonSchema }
> & {};

export interface Parameter {
  name: string;
  in: string;
  description?: string;
  required?: boolean;
  deprecated?: boolean;
  style?: string;
  explode?: boolean;
  schema?: JsonSchema;
}

export type RequestBody = {
  required?: boolean;
  content: Content;
} & {};

export type Response = {
  description: string;
  content?: Content;
} & {};

export type Operation = {
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: readonly string[];
  security?: Security;
  deprecated?: boolean;
  externalDocs?: ExternalDocs;
  servers?: object[];
  parameters?: object[];
  requestBody?: RequestBody;
  responses: Record<string, Response>;
  [extension: `x-${string}`]: unknown;
} & {};
