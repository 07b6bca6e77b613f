import { z } from 'zod';
import { withPost } from '../guards.js';
import { page, problemsIn, seeOther, typedIn } from '../pages.js';
import { pictureOf } from '../pictures.js';
import { addComment, type Post, removeComment } from '../store.js';
import { endpoint, type RouteContext } from 'koa-orion';

const CommentFields = z.object({
  author: z
    .string()
    .trim()
    .max(80)
    .default('')
    .transform((name) => name || 'Anonymous'),
  body: z.string('Write a comment.').trim().min(1, 'Write a comment.'),
});

export const CommentsController = {
  index: endpoint.use(withPost)({
    call({ ctx }) {
      const { post } = ctx.state;
      return ctx.format === 'json' ? { comments: post.comments } : backTo(post, ctx);
    },
  }),

  create: endpoint.use(withPost)({
    params: { form: CommentFields, json: CommentFields },
    status: 201,
    call({ params, ctx }) {
      const comment = addComment(ctx.state.post, params.form ?? params.json);
      return ctx.format === 'json' ? { comment } : backTo(ctx.state.post, ctx);
    },
    onInvalid({ ctx, issues, values, error }) {
      if (ctx.format === 'json') throw error;
      const { post } = ctx.state;
      const form = { typed: typedIn(values.form), problems: problemsIn(issues) };
      return page(ctx, 'posts/show', { post, picture: pictureOf(post), ...form });
    },
  }),

  delete: endpoint.use(withPost)({
    params: { path: z.object({ commentId: z.string() }) },
    status: 204,
    call({ params, ctx }) {
      removeComment(ctx.state.post, params.path.commentId);
      if (ctx.format !== 'json') backTo(ctx.state.post, ctx);
    },
  }),
};

function backTo(post: Post, ctx: RouteContext): void {
  seeOther(ctx, ctx.routes.postPath(post.id, { anchor: 'comments' }));
}
