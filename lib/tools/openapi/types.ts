import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { ExternalDocs, Security } from '../../route/openapi-hints.js';

// `& {}` makes TypeScript inline these types in a user's declarations, which cannot import them.

export type Encoding = {
  /** The media types that a file may have, separated by commas. */
  contentType?: string;
  /** `deepObject` for a field that is sent as `a[b]=1`. */
  style?: string;
  /** Whether each key of an object is sent as its own field. */
  explode?: boolean;
} & {};

export type Content = Record<
  string,
  {
    /** The schema of the body. */
    schema?: JsonSchema;
    /** How a form's files and objects are sent, by field name. */
    encoding?: Record<string, Encoding>;
    /** The schema of one server-sent event. */
    'x-oai-itemSchema'?: JsonSchema;
  }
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

/** The body that an operation accepts. */
export type RequestBody = {
  /** Whether a request must have a body. */
  required?: boolean;
  /** The body, by media type. */
  content: Content;
} & {};

export type Response = {
  /** The status text, or the names of the errors. */
  description: string;
  /** The body, by media type. */
  content?: Content;
} & {};

export type Operation = {
  /** An id that is unique in the document. */
  operationId?: string;
  /** A one-line title. */
  summary?: string;
  /** A longer explanation. */
  description?: string;
  /** The groups that the operation belongs to. */
  tags?: readonly string[];
  /** The ways to sign in. Without it, the document's `security` applies. */
  security?: Security;
  /** Whether clients should stop using the operation. */
  deprecated?: boolean;
  /** A link to more documentation. */
  externalDocs?: ExternalDocs;
  /** The hosts of a route that has a `host` or `subdomain`. */
  servers?: object[];
  /** The path, query, header and cookie parameters. */
  parameters?: object[];
  /** The body that the operation accepts. */
  requestBody?: RequestBody;
  /** The responses, by status. */
  responses: Record<string, Response>;
  [extension: `x-${string}`]: unknown;
} & {};
