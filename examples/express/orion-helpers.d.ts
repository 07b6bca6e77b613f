// Written by `orion types`. Run that again when the routes change.
import type { ParamValue } from 'koa-orion';

/** Any other key goes into the query string. */
type Extras = { anchor?: string; query?: object; toParam?: never; [key: string]: unknown };

declare global {
  namespace KoaOrion {
    interface Helpers {
      /** `GET /notes/:id` */
      notePath(id: ParamValue, options?: Extras): string;
      /** `GET /notes/:id` */
      notePath(options: { id: ParamValue } & Extras): string;
      /** `GET /notes/:id` */
      noteUrl(id: ParamValue, options?: Extras): string;
      /** `GET /notes/:id` */
      noteUrl(options: { id: ParamValue } & Extras): string;
    }
  }
}
