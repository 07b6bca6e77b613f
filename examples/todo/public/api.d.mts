// Written by `orion client`. Run that again when the routes change.
/* eslint-disable */

// prettier-ignore
/** Headers by name. An array is joined with commas. `null` and `undefined` are left out. */
export type HeaderValues = Headers | { readonly [name: string]: unknown };

// prettier-ignore
export interface ClientOptions {
  /** Where the router is served, with any prefix. In a browser, the default is the page's origin. */
  baseUrl?: string | URL | undefined;
  /** Sent with every request. A function runs before each request. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  /** Replaces the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** Replaces the global `WebSocket`, which Node 20 does not have. */
  WebSocket?: (new (url: string, ...rest: never[]) => object) | undefined;
}

// prettier-ignore
/** What every call takes. */
export interface CallOptions {
  /** Added to the client's headers. */
  headers?: { readonly [name: string]: unknown } | undefined;
  /** Aborts the request, and ends an event stream or a channel. */
  signal?: AbortSignal | null | undefined;
}

// prettier-ignore
/** A body that is sent as it is. Give its type in `headers`. */
export type RawBody = NonNullable<RequestInit['body']>;

// prettier-ignore
/** One thing that is wrong with a request. */
export interface Issue {
  /** `path`, `query`, `headers`, `cookies`, `json` or `form`. */
  readonly in: string;
  /** The keys that lead to the field, such as `['items', 0, 'name']`. */
  readonly path: readonly (string | number)[];
  readonly message: string;
}

// prettier-ignore
/** The `error` of a result. `orThrow`, event streams and channels throw it. */
export class ApiError extends Error {
  private constructor();
  /** The response's status, or a channel's close code. */
  readonly status: number;
  readonly payload: unknown;
  /** What is wrong with the request, if validation failed. */
  readonly issues: readonly Issue[] | undefined;
  /** The response's JSON, or else its text. */
  readonly body: unknown;
  /** A channel's error has none. */
  readonly response: Response | undefined;
}

// prettier-ignore
/** An error that the route describes. */
export interface Failure<Name extends string, Status extends number, Payload = unknown, Body = unknown> extends ApiError {
  readonly name: Name;
  readonly status: Status;
  readonly payload: Payload;
  readonly body: Body;
  readonly response: Response;
}

// prettier-ignore
/** The request did not fit the route's schemas. */
export interface Invalid<Status extends number> extends Failure<'ValidationError', Status> {
  readonly issues: readonly Issue[];
}

// prettier-ignore
/** A response that the route does not describe, such as a 500 or a proxy's error page. */
export interface UnexpectedResponse extends Failure<'UnexpectedResponse', number> {}

// prettier-ignore
export interface Success<Data, Status extends number = number> {
  readonly data: Data;
  readonly error: undefined;
  readonly status: Status;
  readonly response: Response;
}

// prettier-ignore
export interface Failed<Errors> {
  readonly data: undefined;
  readonly error: Errors | UnexpectedResponse;
  readonly status: number;
  readonly response: Response;
}

// prettier-ignore
export interface Call<Input, Successes extends { data: unknown }, Errors> {
  (input: Input & CallOptions): Promise<Successes | Failed<Errors>>;
  /** Gives the data, or throws the error. */
  orThrow(input: Input & CallOptions): Promise<Successes['data']>;
  /** Gives the response with its body unread, whatever the status. */
  asResponse(input: Input & CallOptions): Promise<Response>;
}

// prettier-ignore
export interface OptionalCall<Input, Successes extends { data: unknown }, Errors> {
  (input?: Input & CallOptions): Promise<Successes | Failed<Errors>>;
  /** Gives the data, or throws the error. */
  orThrow(input?: Input & CallOptions): Promise<Successes['data']>;
  /** Gives the response with its body unread, whatever the status. */
  asResponse(input?: Input & CallOptions): Promise<Response>;
}

// prettier-ignore
export interface ServerEvent<Data> {
  readonly data: Data;
  /** The event's name, which is `message` by default. */
  readonly event: string;
  /** The last id that the server has sent. */
  readonly id: string | undefined;
}

// prettier-ignore
/** Server-sent events. Leaving a `for await` loop closes the connection. */
export interface EventStream<Data> extends AsyncIterable<ServerEvent<Data>> {
  /** Waits for one event. */
  next(): Promise<IteratorResult<ServerEvent<Data>, undefined>>;
  close(): void;
}

// prettier-ignore
/** An open websocket. Leaving a `for await` loop closes it. */
export interface Channel<Outgoing, Incoming> extends AsyncIterable<Incoming> {
  /** Throws if the socket is closed. */
  send(message: Outgoing): void;
  /** Waits for one message. */
  next(): Promise<IteratorResult<Incoming, undefined>>;
  close(): void;
}

// prettier-ignore
/** The argument of a function: `InputOf<Client['posts']['create']>`. */
export type InputOf<F extends (input: never) => unknown> = F extends (input: infer Input) => unknown ? NonNullable<Input> : never;

// prettier-ignore
/** The `data` of a function's successes. */
export type DataOf<F extends { orThrow(input: never): unknown }> = Awaited<ReturnType<F['orThrow']>>;

// prettier-ignore
/** The `error` of a function's failures, which is also what `orThrow` throws for them. */
export type ErrorOf<F extends (input: never) => Promise<{ error: unknown }>> = NonNullable<Awaited<ReturnType<F>>['error']>;

// prettier-ignore
/**
 * Makes a client, which has one function for each route.
 *
 * @example const api = createClient({ baseUrl: 'https://api.example.com' });
 */
export function createClient(options?: ClientOptions): Client;

// prettier-ignore
export namespace Outputs {
  export type Change = { event: "created" | "updated" | "deleted"; item: Outputs.Item | { id: number } };
  export type Item = { id: number; completed: boolean; content: string; createdAt: string; updatedAt: string | null };
}

// prettier-ignore
export interface Client {
  readonly items: {
    /**
     * Add an item
     *
     * `POST /items`
     */
    readonly create: Call<{ json: { content: string; completed?: boolean | undefined } }, Success<{ item: Outputs.Item }>, Invalid<400> | Failure<"BadRequest", 400> | Failure<"PayloadTooLarge", 413> | Failure<"UnsupportedMediaType", 415>>;
    /**
     * Delete an item
     *
     * `DELETE /items/:id`
     */
    readonly delete: Call<{ path: { id: number } }, Success<Blob>, Invalid<400> | Failure<"BadRequest", 400> | Failure<"ItemNotFound", 404, { id: number }>>;
    /**
     * Follow the changes
     *
     * An endless stream of `{ event, item }`, for `EventSource`.
     *
     * `GET /items/feed`
     */
    readonly feed: OptionalCall<{ lastEventId?: string | undefined; reconnect?: boolean | undefined }, Success<EventStream<Outputs.Change>>, never> & {
      /** `WS /items/feed` */
      readonly connect: { (input?: ({}) & CallOptions): Promise<Channel<string | Blob | ArrayBuffer | Uint8Array, Outputs.Change>> };
    };
    /**
     * List the items, in id order
     *
     * `GET /items`
     */
    readonly index: OptionalCall<{}, Success<{ items: Outputs.Item[] }>, never>;
    /**
     * Get an item
     *
     * `GET /items/:id`
     */
    readonly show: Call<{ path: { id: number } }, Success<{ item: Outputs.Item }>, Invalid<400> | Failure<"BadRequest", 400> | Failure<"ItemNotFound", 404, { id: number }>>;
    /**
     * Change an item
     *
     * `PATCH|PUT /items/:id`
     */
    readonly update: Call<{ path: { id: number }; method?: 'PATCH' | 'PUT' | undefined; json?: { content?: string | undefined; completed?: boolean | undefined } | undefined }, Success<{ item: Outputs.Item }>, Invalid<400> | Failure<"BadRequest", 400> | Failure<"PayloadTooLarge", 413> | Failure<"UnsupportedMediaType", 415> | Failure<"ItemNotFound", 404, { id: number }> | Failure<"NothingToUpdate", 400>>;
  };
}
