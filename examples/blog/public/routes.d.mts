// Written by `orion helpers`. Run that again when the routes change.
/* eslint-disable */

// prettier-ignore
export type ParamValue = string | number | bigint | { toParam(): string | number | bigint };

// prettier-ignore
/** Any other key goes into the query string. */
type Extras = { anchor?: string; query?: object; toParam?: never; [key: string]: unknown };

// prettier-ignore
/** What the server would know from the request. */
export interface Settings {
  /** Where `…Url` starts. The default is the router's `origin` option, or else the page's. */
  origin?: string | undefined;
  /** What the router is mounted under, such as `'/blog'`. */
  prefix?: string | undefined;
  /** The page's own params, for those that a scope keeps or a host captures. */
  params?: { readonly [name: string]: ParamValue | null | undefined } | undefined;
  /** How many labels the domain has. The default is the router's option, or else 2. */
  subdomainOffset?: number | undefined;
}

// prettier-ignore
/** Changes the settings that are given, for every helper of this module. */
export function configure(settings: Settings): void;

// prettier-ignore
export {};

// prettier-ignore
/** `WS {/:locale}/posts/:postId/comments/live` */
export declare function livePostCommentsPath(postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `WS {/:locale}/posts/:postId/comments/live` */
export declare function livePostCommentsPath(options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `WS {/:locale}/posts/:postId/comments/live` */
export declare function livePostCommentsPath(postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `WS {/:locale}/posts/:postId/comments/live` */
export declare function livePostCommentsUrl(postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `WS {/:locale}/posts/:postId/comments/live` */
export declare function livePostCommentsUrl(options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `WS {/:locale}/posts/:postId/comments/live` */
export declare function livePostCommentsUrl(postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `GET|POST {/:locale}/posts/:postId/comments` */
export declare function postCommentsPath(postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `GET|POST {/:locale}/posts/:postId/comments` */
export declare function postCommentsPath(options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `GET|POST {/:locale}/posts/:postId/comments` */
export declare function postCommentsPath(postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `GET|POST {/:locale}/posts/:postId/comments` */
export declare function postCommentsUrl(postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `GET|POST {/:locale}/posts/:postId/comments` */
export declare function postCommentsUrl(options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `GET|POST {/:locale}/posts/:postId/comments` */
export declare function postCommentsUrl(postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
export declare function postCommentPath(postId: ParamValue, commentId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
export declare function postCommentPath(options: { postId: ParamValue; commentId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
export declare function postCommentPath(postId: ParamValue, options: { commentId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
export declare function postCommentPath(postId: ParamValue, commentId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
export declare function postCommentUrl(postId: ParamValue, commentId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
export declare function postCommentUrl(options: { postId: ParamValue; commentId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
export declare function postCommentUrl(postId: ParamValue, options: { commentId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
export declare function postCommentUrl(postId: ParamValue, commentId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;

// prettier-ignore
/** `GET {/:locale}/posts/:postId/comments/events` */
export declare function postCommentEventsPath(postId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;

// prettier-ignore
/** `GET {/:locale}/posts/:postId/comments/events` */
export declare function postCommentEventsPath(options: { postId: ParamValue; locale?: ParamValue | null } & Extras): string;

// prettier-ignore
/** `GET {/:locale}/posts/:postId/comments/events` */
export declare function postCommentEventsPath(postId: ParamValue, locale: ParamValue | null, options?: Extras): string;

// prettier-ignore
/** `GET {/:locale}/posts/:postId/comments/events` */
export declare function postCommentEventsUrl(postId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;

// prettier-ignore
/** `GET {/:locale}/posts/:postId/comments/events` */
export declare function postCommentEventsUrl(options: { postId: ParamValue; locale?: ParamValue | null } & Extras): string;

// prettier-ignore
/** `GET {/:locale}/posts/:postId/comments/events` */
export declare function postCommentEventsUrl(postId: ParamValue, locale: ParamValue | null, options?: Extras): string;
