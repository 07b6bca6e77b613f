// Written by `orion types`. Run that again when the routes change.
import type { ParamValue } from 'koa-orion';

/** Any other key goes into the query string. */
type Extras = { anchor?: string; query?: object; toParam?: never; [key: string]: unknown };

declare global {
  namespace KoaOrion {
    interface Helpers {
      /** `WS /items/feed` */
      feedItemsPath(options?: Extras): string;
      /** `WS /items/feed` */
      feedItemsUrl(options?: Extras): string;
      /** `GET|POST /items` */
      itemsPath(options?: Extras): string;
      /** `GET|POST /items` */
      itemsUrl(options?: Extras): string;
      /** `GET|PUT|PATCH|DELETE /items/:id` */
      itemPath(id: ParamValue, options?: Extras): string;
      /** `GET|PUT|PATCH|DELETE /items/:id` */
      itemPath(options: { id: ParamValue } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /items/:id` */
      itemUrl(id: ParamValue, options?: Extras): string;
      /** `GET|PUT|PATCH|DELETE /items/:id` */
      itemUrl(options: { id: ParamValue } & Extras): string;
    }
  }
}
