import { z } from 'zod';
import { findPost, pictures } from '../store.js';
import { endpoint, HttpError } from 'koa-orion';

class PictureNotFound extends HttpError.of(404) {}

const path = z.object({ postId: z.string() });
// Not SVG, which can hold a script.
const picture = z.file().min(1).mime(['image/png', 'image/jpeg', 'image/gif', 'image/webp']);

export const PicturesController = {
  show: endpoint({
    params: { path },
    call({ params, ctx }) {
      const found = pictures.get(findPost(params.path.postId));
      if (found === undefined) throw new PictureNotFound('This post has no picture.');
      // The type is the uploader's word, so the browser must not guess at another.
      ctx.set({ 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-cache' });
      return found;
    },
  }),

  create: endpoint({
    params: { path, form: z.object({ picture }) },
    bodyLimit: '5mb',
    call({ params, ctx }) {
      const post = findPost(params.path.postId);
      pictures.set(post, params.form.picture);
      ctx.status = 303;
      ctx.redirect(ctx.routes.postPath(post.id));
    },
  }),
};
