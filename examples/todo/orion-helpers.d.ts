// Written by `orion types`. Run that again when the routes change.
/* eslint-disable */
// prettier-ignore
import type { ParamValue } from 'koa-orion';

// prettier-ignore
/** Any other key goes into the query string. */
type Extras = { anchor?: string; query?: object; toParam?: never; [key: string]: unknown };

// prettier-ignore
declare global {
  namespace KoaOrion {
    interface Helpers {
      /** `WS /items/feed` */
      feedItemsPath(this: void, options?: Extras): string;
      /** `WS /items/feed` */
      feedItemsUrl(this: void, options?: Extras): string;
      /** `GET|POST /items` */
      itemsPath(this: void, options?: Extras): string;
      /** `GET|POST /items` */
      itemsUrl(this: void, options?: Extras): string;
      /** `GET|PUT|PATCH|DELETE /items/:id` */
      itemPath(this: void, id: ParamValue, options?: Extras): string;
      /** `GET|PUT|PATCH|DELETE /items/:id` */
      itemPath(this: void, options: { id: ParamValue } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /items/:id` */
      itemUrl(this: void, id: ParamValue, options?: Extras): string;
      /** `GET|PUT|PATCH|DELETE /items/:id` */
      itemUrl(this: void, options: { id: ParamValue } & Extras): string;
    }
  }
}
