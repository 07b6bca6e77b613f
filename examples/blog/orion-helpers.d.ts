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
      /** `GET /` */
      apiRootPath(this: void, options?: { format?: 'json' } & Extras): string;
      /** `GET /` */
      apiRootUrl(this: void, options?: { format?: 'json' } & Extras): string;
      /** `GET /posts` */
      apiPostsPath(this: void, options?: { format?: 'json' } & Extras): string;
      /** `GET /posts` */
      apiPostsUrl(this: void, options?: { format?: 'json' } & Extras): string;
      /** `GET /posts/:postId` */
      apiPostPath(this: void, postId: ParamValue, options?: { format?: 'json' } & Extras): string;
      /** `GET /posts/:postId` */
      apiPostPath(this: void, options: { postId: ParamValue; format?: 'json' } & Extras): string;
      /** `GET /posts/:postId` */
      apiPostUrl(this: void, postId: ParamValue, options?: { format?: 'json' } & Extras): string;
      /** `GET /posts/:postId` */
      apiPostUrl(this: void, options: { postId: ParamValue; format?: 'json' } & Extras): string;
      /** `GET /` */
      rootPath(this: void, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /` */
      rootUrl(this: void, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /assets{/*file}` */
      assetPath(this: void, options?: { file?: ParamValue } & Extras): string;
      /** `GET /assets{/*file}` */
      assetPath(this: void, file: ParamValue, options?: Extras): string;
      /** `GET /assets{/*file}` */
      assetUrl(this: void, options?: { file?: ParamValue } & Extras): string;
      /** `GET /assets{/*file}` */
      assetUrl(this: void, file: ParamValue, options?: Extras): string;
      /** `WS /posts/:postId/comments/live` */
      livePostCommentsPath(this: void, postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `WS /posts/:postId/comments/live` */
      livePostCommentsPath(this: void, options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `WS /posts/:postId/comments/live` */
      livePostCommentsUrl(this: void, postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `WS /posts/:postId/comments/live` */
      livePostCommentsUrl(this: void, options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts/:postId/comments` */
      postCommentsPath(this: void, postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts/:postId/comments` */
      postCommentsPath(this: void, options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts/:postId/comments` */
      postCommentsUrl(this: void, postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts/:postId/comments` */
      postCommentsUrl(this: void, options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentPath(this: void, postId: ParamValue, commentId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentPath(this: void, options: { postId: ParamValue; commentId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentPath(this: void, postId: ParamValue, options: { commentId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentUrl(this: void, postId: ParamValue, commentId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentUrl(this: void, options: { postId: ParamValue; commentId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentUrl(this: void, postId: ParamValue, options: { commentId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts` */
      postsPath(this: void, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts` */
      postsUrl(this: void, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/new` */
      newPostPath(this: void, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/new` */
      newPostUrl(this: void, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/:postId/edit` */
      editPostPath(this: void, postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/:postId/edit` */
      editPostPath(this: void, options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/:postId/edit` */
      editPostUrl(this: void, postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/:postId/edit` */
      editPostUrl(this: void, options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /posts/:postId` */
      postPath(this: void, postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /posts/:postId` */
      postPath(this: void, options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /posts/:postId` */
      postUrl(this: void, postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /posts/:postId` */
      postUrl(this: void, options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET /admin` */
      adminRootPath(this: void, options?: Extras): string;
      /** `GET /admin` */
      adminRootUrl(this: void, options?: Extras): string;
      /** `POST /admin/posts/:postId/pin` */
      pinAdminPostPath(this: void, postId: ParamValue, options?: Extras): string;
      /** `POST /admin/posts/:postId/pin` */
      pinAdminPostPath(this: void, options: { postId: ParamValue } & Extras): string;
      /** `POST /admin/posts/:postId/pin` */
      pinAdminPostUrl(this: void, postId: ParamValue, options?: Extras): string;
      /** `POST /admin/posts/:postId/pin` */
      pinAdminPostUrl(this: void, options: { postId: ParamValue } & Extras): string;
    }
  }
}
