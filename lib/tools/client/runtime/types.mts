// The data in a generated client. The types for its users are in `../shared-types.mts`.
import type { Token } from '../../../route/fill.js';

/** How a body is read. With `auto`, the response's headers decide. */
export type Reading = 'json' | 'blob' | 'events' | 'none' | 'auto';

/**
 * A status, the error's name, and a test for the body. The test is the title that the server sends,
 * or `*issues` for failed validation, `*error` for any error of Orion, `*json`, or `*` for any body.
 */
export type ErrorRule = readonly [status: number, name: string, test: string];

/** Everything that the runtime knows about one function. */
export interface Plan {
  /** For error messages: `posts.update`. */
  readonly name: string;
  /** A websocket has `connect` instead. */
  readonly method?: string;
  /** `openChannel`. Only plans refer to it, so a module without a websocket route leaves it out. */
  readonly connect?: (call: Call) => Promise<object>;
  readonly tokens: readonly Token[];
  /** The extension that the path needs, or `true` if the caller gives it as `format`. */
  readonly extension?: string | true | undefined;
  /** A RegExp for the characters of a param that could be read as an extension or a separator. */
  readonly escapes?: string | undefined;
  /** The hashes of the values that would lead to an earlier route, as `new` does in `/posts/new`. */
  readonly taken?: readonly number[] | undefined;
  readonly accept?: string | undefined;
  readonly jsonType?: string | undefined;
  readonly multipart?: boolean | undefined;
  /** By status. The key `2XX` stands for the other statuses from 200 to 299. */
  readonly reads?: Readonly<Partial<Record<string, Reading>>> | undefined;
  /** Whether `returns` allows `undefined`, which is sent as an empty body. */
  readonly mayBeEmpty?: boolean | undefined;
  /** Whether the endpoint declares a redirect, which is then its result and is not followed. */
  readonly redirects?: true | undefined;
  /** The first matching rule gives the error's name. */
  readonly errors?: readonly ErrorRule[] | undefined;
  /** Whether errors have the app's own format. */
  readonly isCustom?: boolean | undefined;
  /** Whether incoming events or messages are JSON. */
  readonly parses?: boolean | undefined;
  /** Whether outgoing messages are JSON. */
  readonly stringifies?: boolean | undefined;
}

export type Values = Readonly<Record<string, unknown>>;

export interface Settings {
  readonly baseUrl?: string | URL;
  readonly headers?: Values | (() => Values | Promise<Values>);
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
  readonly WebSocket?: typeof WebSocket;
}

export interface Input {
  readonly method?: string;
  readonly path?: Values;
  readonly query?: Values;
  readonly headers?: Values;
  readonly cookies?: Values;
  readonly json?: unknown;
  readonly form?: Values;
  readonly body?: RequestInit['body'];
  readonly signal?: AbortSignal | null;
  readonly lastEventId?: string;
  readonly reconnect?: boolean;
}

/** One call of a function. */
export interface Call {
  readonly plan: Plan;
  readonly settings: Settings;
  readonly input: Input;
}
