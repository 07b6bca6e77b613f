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
      /** `GET /assets{/*file}` */
      assetPath(this: void, options?: { file?: ParamValue } & Extras): string;
      /** `GET /assets{/*file}` */
      assetPath(this: void, file: ParamValue, options?: Extras): string;
      /** `GET /assets{/*file}` */
      assetUrl(this: void, options?: { file?: ParamValue } & Extras): string;
      /** `GET /assets{/*file}` */
      assetUrl(this: void, file: ParamValue, options?: Extras): string;
      /** `GET {/:locale}` */
      rootPath(this: void, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}` */
      rootPath(this: void, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}` */
      rootUrl(this: void, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}` */
      rootUrl(this: void, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `WS {/:locale}/posts/:postId/comments/live` */
      livePostCommentsPath(this: void, postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `WS {/:locale}/posts/:postId/comments/live` */
      livePostCommentsPath(this: void, options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `WS {/:locale}/posts/:postId/comments/live` */
      livePostCommentsPath(this: void, postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `WS {/:locale}/posts/:postId/comments/live` */
      livePostCommentsUrl(this: void, postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `WS {/:locale}/posts/:postId/comments/live` */
      livePostCommentsUrl(this: void, options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `WS {/:locale}/posts/:postId/comments/live` */
      livePostCommentsUrl(this: void, postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts/:postId/comments` */
      postCommentsPath(this: void, postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts/:postId/comments` */
      postCommentsPath(this: void, options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts/:postId/comments` */
      postCommentsPath(this: void, postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts/:postId/comments` */
      postCommentsUrl(this: void, postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts/:postId/comments` */
      postCommentsUrl(this: void, options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts/:postId/comments` */
      postCommentsUrl(this: void, postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
      postCommentPath(this: void, postId: ParamValue, commentId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
      postCommentPath(this: void, options: { postId: ParamValue; commentId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
      postCommentPath(this: void, postId: ParamValue, options: { commentId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
      postCommentPath(this: void, postId: ParamValue, commentId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
      postCommentUrl(this: void, postId: ParamValue, commentId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
      postCommentUrl(this: void, options: { postId: ParamValue; commentId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
      postCommentUrl(this: void, postId: ParamValue, options: { commentId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `DELETE {/:locale}/posts/:postId/comments/:commentId` */
      postCommentUrl(this: void, postId: ParamValue, commentId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts` */
      postsPath(this: void, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts` */
      postsPath(this: void, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts` */
      postsUrl(this: void, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|POST {/:locale}/posts` */
      postsUrl(this: void, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/new` */
      newPostPath(this: void, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/new` */
      newPostPath(this: void, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/new` */
      newPostUrl(this: void, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/new` */
      newPostUrl(this: void, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/:postId/edit` */
      editPostPath(this: void, postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/:postId/edit` */
      editPostPath(this: void, options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/:postId/edit` */
      editPostPath(this: void, postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/:postId/edit` */
      editPostUrl(this: void, postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/:postId/edit` */
      editPostUrl(this: void, options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET {/:locale}/posts/:postId/edit` */
      editPostUrl(this: void, postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE {/:locale}/posts/:postId` */
      postPath(this: void, postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE {/:locale}/posts/:postId` */
      postPath(this: void, options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE {/:locale}/posts/:postId` */
      postPath(this: void, postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE {/:locale}/posts/:postId` */
      postUrl(this: void, postId: ParamValue, options?: { locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE {/:locale}/posts/:postId` */
      postUrl(this: void, options: { postId: ParamValue; locale?: ParamValue | null; format?: 'html' | 'json' } & Extras): string;
      /** `GET|PUT|PATCH|DELETE {/:locale}/posts/:postId` */
      postUrl(this: void, postId: ParamValue, locale: ParamValue | null, options?: { format?: 'html' | 'json' } & Extras): string;
      /** `POST|GET {/:locale}/posts/:postId/picture` */
      postPicturePath(this: void, postId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;
      /** `POST|GET {/:locale}/posts/:postId/picture` */
      postPicturePath(this: void, options: { postId: ParamValue; locale?: ParamValue | null } & Extras): string;
      /** `POST|GET {/:locale}/posts/:postId/picture` */
      postPicturePath(this: void, postId: ParamValue, locale: ParamValue | null, options?: Extras): string;
      /** `POST|GET {/:locale}/posts/:postId/picture` */
      postPictureUrl(this: void, postId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;
      /** `POST|GET {/:locale}/posts/:postId/picture` */
      postPictureUrl(this: void, options: { postId: ParamValue; locale?: ParamValue | null } & Extras): string;
      /** `POST|GET {/:locale}/posts/:postId/picture` */
      postPictureUrl(this: void, postId: ParamValue, locale: ParamValue | null, options?: Extras): string;
      /** `GET {/:locale}/posts/:postId/comments/events` */
      postCommentEventsPath(this: void, postId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;
      /** `GET {/:locale}/posts/:postId/comments/events` */
      postCommentEventsPath(this: void, options: { postId: ParamValue; locale?: ParamValue | null } & Extras): string;
      /** `GET {/:locale}/posts/:postId/comments/events` */
      postCommentEventsPath(this: void, postId: ParamValue, locale: ParamValue | null, options?: Extras): string;
      /** `GET {/:locale}/posts/:postId/comments/events` */
      postCommentEventsUrl(this: void, postId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;
      /** `GET {/:locale}/posts/:postId/comments/events` */
      postCommentEventsUrl(this: void, options: { postId: ParamValue; locale?: ParamValue | null } & Extras): string;
      /** `GET {/:locale}/posts/:postId/comments/events` */
      postCommentEventsUrl(this: void, postId: ParamValue, locale: ParamValue | null, options?: Extras): string;
      /** `GET|POST {/:locale}/drafts/:draftId` */
      draftPath(this: void, draftId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;
      /** `GET|POST {/:locale}/drafts/:draftId` */
      draftPath(this: void, options: { draftId: ParamValue; locale?: ParamValue | null } & Extras): string;
      /** `GET|POST {/:locale}/drafts/:draftId` */
      draftPath(this: void, draftId: ParamValue, locale: ParamValue | null, options?: Extras): string;
      /** `GET|POST {/:locale}/drafts/:draftId` */
      draftUrl(this: void, draftId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;
      /** `GET|POST {/:locale}/drafts/:draftId` */
      draftUrl(this: void, options: { draftId: ParamValue; locale?: ParamValue | null } & Extras): string;
      /** `GET|POST {/:locale}/drafts/:draftId` */
      draftUrl(this: void, draftId: ParamValue, locale: ParamValue | null, options?: Extras): string;
      /** `GET {/:locale}/admin` */
      adminRootPath(this: void, options?: { locale?: ParamValue | null } & Extras): string;
      /** `GET {/:locale}/admin` */
      adminRootPath(this: void, locale: ParamValue | null, options?: Extras): string;
      /** `GET {/:locale}/admin` */
      adminRootUrl(this: void, options?: { locale?: ParamValue | null } & Extras): string;
      /** `GET {/:locale}/admin` */
      adminRootUrl(this: void, locale: ParamValue | null, options?: Extras): string;
      /** `POST {/:locale}/admin/posts/:postId/pin` */
      pinAdminPostPath(this: void, postId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;
      /** `POST {/:locale}/admin/posts/:postId/pin` */
      pinAdminPostPath(this: void, options: { postId: ParamValue; locale?: ParamValue | null } & Extras): string;
      /** `POST {/:locale}/admin/posts/:postId/pin` */
      pinAdminPostPath(this: void, postId: ParamValue, locale: ParamValue | null, options?: Extras): string;
      /** `POST {/:locale}/admin/posts/:postId/pin` */
      pinAdminPostUrl(this: void, postId: ParamValue, options?: { locale?: ParamValue | null } & Extras): string;
      /** `POST {/:locale}/admin/posts/:postId/pin` */
      pinAdminPostUrl(this: void, options: { postId: ParamValue; locale?: ParamValue | null } & Extras): string;
      /** `POST {/:locale}/admin/posts/:postId/pin` */
      pinAdminPostUrl(this: void, postId: ParamValue, locale: ParamValue | null, options?: Extras): string;
    }
  }
}
