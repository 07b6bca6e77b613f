import basicAuth from 'koa-basic-auth';
import { z } from 'zod';
import { settings } from './settings.js';
import { findPost } from './store.js';
import { guard } from 'koa-orion';

/** Existing Koa middleware does the work. The guard describes it for OpenAPI and `orion routes`. */
export const requireAdmin = guard({
  name: 'requireAdmin',
  use: basicAuth({ name: 'admin', pass: settings.adminPassword }),
  security: { admin: { type: 'http', scheme: 'basic' } },
  errors: { Unauthorized: 401 },
});

/** Puts the post in `ctx.state.post`. A missing post is a 404, before any body is read. */
export const withPost = guard({
  name: 'withPost',
  params: { path: z.object({ postId: z.string() }) },
  errors: { PostNotFound: 404 },
  call: ({ params }) => ({ post: findPost(params.path.postId) }),
});
