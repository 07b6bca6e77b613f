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
      /** `WS|GET /items/feed` */
      feedItemsPath(this: void, options?: { format?: string } & Extras): string;
      /** `WS|GET /items/feed` */
      feedItemsUrl(this: void, options?: { format?: string } & Extras): string;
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
      /** `GET /openapi.json` */
      openapiPath(this: void, options?: Extras): string;
      /** `GET /openapi.json` */
      openapiUrl(this: void, options?: Extras): string;
      /** `GET /docs{/*file}` */
      docsAssetPath(this: void, options?: { file?: ParamValue } & Extras): string;
      /** `GET /docs{/*file}` */
      docsAssetPath(this: void, file: ParamValue, options?: Extras): string;
      /** `GET /docs{/*file}` */
      docsAssetUrl(this: void, options?: { file?: ParamValue } & Extras): string;
      /** `GET /docs{/*file}` */
      docsAssetUrl(this: void, file: ParamValue, options?: Extras): string;
    }
  }
}
