// Written by `orion types`. Run that again when the routes change.
import type { ParamValue } from 'koa-orion';

/** Any other key goes into the query string. */
type Extras = { anchor?: string; query?: object; toParam?: never; [key: string]: unknown };

declare global {
  namespace KoaOrion {
    interface Helpers {
      /** `GET /` */
      apiRootPath(options?: { format?: 'json' } & Extras): string;
      /** `GET /` */
      apiRootUrl(options?: { format?: 'json' } & Extras): string;
      /** `GET /posts` */
      apiPostsPath(options?: { format?: 'json' } & Extras): string;
      /** `GET /posts` */
      apiPostsUrl(options?: { format?: 'json' } & Extras): string;
      /** `GET /posts/:postId` */
      apiPostPath(postId: ParamValue, options?: { format?: 'json' } & Extras): string;
      /** `GET /posts/:postId` */
      apiPostPath(options: { postId: ParamValue; format?: 'json' } & Extras): string;
      /** `GET /posts/:postId` */
      apiPostUrl(postId: ParamValue, options?: { format?: 'json' } & Extras): string;
      /** `GET /posts/:postId` */
      apiPostUrl(options: { postId: ParamValue; format?: 'json' } & Extras): string;
      /** `GET /` */
      rootPath(options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /` */
      rootUrl(options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /assets{/*file}` */
      assetPath(options?: { file?: ParamValue } & Extras): string;
      /** `GET /assets{/*file}` */
      assetPath(file: ParamValue, options?: Extras): string;
      /** `GET /assets{/*file}` */
      assetUrl(options?: { file?: ParamValue } & Extras): string;
      /** `GET /assets{/*file}` */
      assetUrl(file: ParamValue, options?: Extras): string;
      /** `WS /posts/:postId/comments/live` */
      livePostCommentsPath(postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `WS /posts/:postId/comments/live` */
      livePostCommentsPath(options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `WS /posts/:postId/comments/live` */
      livePostCommentsUrl(postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `WS /posts/:postId/comments/live` */
      livePostCommentsUrl(options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts/:postId/comments` */
      postCommentsPath(postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts/:postId/comments` */
      postCommentsPath(options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts/:postId/comments` */
      postCommentsUrl(postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts/:postId/comments` */
      postCommentsUrl(options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentPath(postId: ParamValue, commentId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentPath(options: { postId: ParamValue; commentId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentPath(postId: ParamValue, options: { commentId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentUrl(postId: ParamValue, commentId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentUrl(options: { postId: ParamValue; commentId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE /posts/:postId/comments/:commentId` */
      postCommentUrl(postId: ParamValue, options: { commentId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts` */
      postsPath(options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST /posts` */
      postsUrl(options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/new` */
      newPostPath(options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/new` */
      newPostUrl(options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/:postId/edit` */
      editPostPath(postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/:postId/edit` */
      editPostPath(options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/:postId/edit` */
      editPostUrl(postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET /posts/:postId/edit` */
      editPostUrl(options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /posts/:postId` */
      postPath(postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /posts/:postId` */
      postPath(options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /posts/:postId` */
      postUrl(postId: ParamValue, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE /posts/:postId` */
      postUrl(options: { postId: ParamValue; format?: 'html' | 'json' } & Extras): string;
      /** `GET /admin` */
      adminRootPath(options?: Extras): string;
      /** `GET /admin` */
      adminRootUrl(options?: Extras): string;
      /** `POST /admin/posts/:postId/pin` */
      pinAdminPostPath(postId: ParamValue, options?: Extras): string;
      /** `POST /admin/posts/:postId/pin` */
      pinAdminPostPath(options: { postId: ParamValue } & Extras): string;
      /** `POST /admin/posts/:postId/pin` */
      pinAdminPostUrl(postId: ParamValue, options?: Extras): string;
      /** `POST /admin/posts/:postId/pin` */
      pinAdminPostUrl(options: { postId: ParamValue } & Extras): string;
    }
  }
}
