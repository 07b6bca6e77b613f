import { z } from 'zod';
import { withPost } from '../guards.js';
import { page, problemsIn, seeOther } from '../pages.js';
import { pictureOf, savePicture } from '../pictures.js';
import { endpoint, file } from 'koa-orion';

const NOT_A_PICTURE = 'Choose a PNG, JPEG, GIF or WebP picture.';

// SVG is not allowed, because it can contain a script.
const picture = z
  .file(NOT_A_PICTURE)
  .min(1, NOT_A_PICTURE)
  .mime(['image/png', 'image/jpeg', 'image/gif', 'image/webp'], NOT_A_PICTURE);

export const PicturesController = {
  show: endpoint.use(withPost)({
    errors: { PictureNotFound: 404 },
    call({ ctx, errors }) {
      const found = pictureOf(ctx.state.post);
      if (found === undefined) throw new errors.PictureNotFound('This post has no picture.');
      ctx.type = found.type;
      // The uploader chose the type. The browser must not guess another type from the bytes.
      ctx.set({ 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-cache' });
      return file(found.path);
    },
  }),

  create: endpoint.use(withPost)({
    params: { form: z.object({ picture }) },
    uploads: { limit: '5mb' },
    async call({ params, ctx }) {
      await savePicture(ctx.state.post, params.form.picture);
      seeOther(ctx, ctx.routes.postPath(ctx.state.post.id));
    },
    onInvalid: ({ ctx, issues }) =>
      page(ctx, 'posts/edit', { post: ctx.state.post, problems: problemsIn(issues) }),
  }),
};
