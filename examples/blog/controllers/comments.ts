import { z } from 'zod';
import { addComment, findPost, removeComment } from '../store.js';
import { endpoint, type RouteContext } from 'koa-orion';

const path = z.object({ postId: z.string() });
const CommentFields = z.object({
  author: z
    .string()
    .trim()
    .max(80)
    .default('')
    .transform((name) => name || 'Anonymous'),
  body: z.string().trim().min(1),
});

// A controller can also be a plain object of endpoints and functions.
export const CommentsController = {
  index: endpoint({
    params: { path },
    call({ params, ctx }) {
      const { id, comments } = findPost(params.path.postId);
      return ctx.format === 'json' ? { comments } : backToPost(ctx, id);
    },
  }),

  create: endpoint({
    params: { path, form: CommentFields, json: CommentFields },
    status: 201,
    call({ params, ctx }) {
      const post = findPost(params.path.postId);
      const comment = addComment(post, params.form ?? params.json);
      return ctx.format === 'json' ? { comment } : backToPost(ctx, post.id);
    },
  }),

  delete: endpoint({
    params: { path: path.extend({ commentId: z.string() }) },
    status: 204,
    call({ params, ctx }) {
      const post = findPost(params.path.postId);
      removeComment(post, params.path.commentId);
      if (ctx.format !== 'json') backToPost(ctx, post.id);
    },
  }),
};

function backToPost(ctx: RouteContext, postId: number): void {
  ctx.status = 303;
  ctx.redirect(ctx.routes.postPath(postId, { anchor: 'comments' }));
}
