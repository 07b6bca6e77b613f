import { z } from 'zod';
import { withPost } from '../guards.js';
import { page, problemsIn, seeOther, typedIn } from '../pages.js';
import { pictureOf, removePicture } from '../pictures.js';
import { addDraft, addPost, allPosts, type Post, removePost } from '../store.js';
import { endpoint, HttpError, type Issue, reply, type RouteContext } from 'koa-orion';

const PostFields = z.object({
  title: z.string('Give the post a title.').trim().min(1, 'Give the post a title.').max(200),
  body: z.string('Write something.').trim().min(1, 'Write something.'),
});
// `save` is the value of the button that sent the form.
const NewPost = PostFields.extend({ save: z.string().optional() });
const PostChanges = PostFields.partial();

const BLANK = { title: '', body: '' };

class InvalidPost extends HttpError.of(422) {}

// A controller can be a plain object of endpoints and functions. For a class, see drafts.ts.
export const PostsController = {
  index: (ctx: RouteContext) => respond(ctx, 'posts/index', { posts: allPosts() }),

  show: endpoint.use(withPost)({
    call({ ctx }) {
      const { post } = ctx.state;
      if (ctx.format === 'json') return { post };
      return page(ctx, 'posts/show', { post, picture: pictureOf(post) });
    },
  }),

  new: (ctx: RouteContext) => respond(ctx, 'posts/new', { post: BLANK }),

  edit: endpoint.use(withPost)({
    call: ({ ctx }) => respond(ctx, 'posts/edit', { post: ctx.state.post }),
  }),

  create: endpoint({
    params: { form: NewPost, json: NewPost },
    call({ params, ctx }) {
      const { save, ...fields } = params.form ?? params.json;
      if (save === 'draft') return seeOther(ctx, ctx.routes.draftPath(addDraft(fields).id));
      return saved(ctx, addPost(fields), 201);
    },
    onInvalid: ({ ctx, issues, values }) =>
      showAgain(ctx, 'posts/new', { ...BLANK, ...typedIn(values.form) }, issues),
  }),

  update: endpoint.use(withPost)({
    params: { form: PostChanges, json: PostChanges },
    call: ({ params, ctx }) =>
      saved(ctx, Object.assign(ctx.state.post, params.form ?? params.json), 200),
    onInvalid({ ctx, issues, values }) {
      const { post } = ctx.state;
      return showAgain(
        ctx,
        'posts/edit',
        { ...post, ...typedIn(values.form), id: post.id },
        issues,
      );
    },
  }),

  delete: endpoint.use(withPost)({
    status: 204,
    async call({ ctx }) {
      removePost(ctx.state.post);
      await removePicture(ctx.state.post);
      if (ctx.format !== 'json') seeOther(ctx, ctx.routes.postsPath());
    },
  }),
};

function respond(ctx: RouteContext, template: string, data: object): object {
  return ctx.format === 'json' ? data : page(ctx, template, data);
}

function saved(ctx: RouteContext, post: Post, status: number): unknown {
  if (ctx.format === 'json') return reply(status, { post });
  return seeOther(ctx, ctx.routes.postPath(post.id));
}

/** A browser gets the form again, with what was typed. A JSON client gets an error. */
function showAgain(
  ctx: RouteContext,
  template: string,
  post: object,
  issues: readonly Issue[],
): object {
  if (ctx.format === 'json') throw new InvalidPost(issues.map(({ message }) => message).join(' '));
  return page(ctx, template, { post, problems: problemsIn(issues) });
}
