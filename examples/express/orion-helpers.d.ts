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
      /** `GET /notes/:id` */
      notePath(this: void, id: ParamValue, options?: Extras): string;
      /** `GET /notes/:id` */
      notePath(this: void, options: { id: ParamValue } & Extras): string;
      /** `GET /notes/:id` */
      noteUrl(this: void, id: ParamValue, options?: Extras): string;
      /** `GET /notes/:id` */
      noteUrl(this: void, options: { id: ParamValue } & Extras): string;
    }
  }
}
