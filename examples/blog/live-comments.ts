import { z } from 'zod';
import { type Comment, events, findPost, type Post } from './store.js';
import { channel } from 'koa-orion';

export const liveComments = channel({
  params: { path: z.object({ postId: z.string() }) },
  // A missing post is a 404, before the handshake.
  before: ({ params }) => findPost(params.path.postId),
  onOpen({ socket, params, ctx }) {
    const announce = (post: Post, comment: Comment): void => {
      if (post.id !== Number(params.path.postId)) return;
      const path = ctx.routes.postCommentPath(post.id, comment.id);
      socket.send(JSON.stringify({ ...comment, path }));
    };
    events.on('comment', announce);
    socket.on('close', () => events.off('comment', announce));
  },
});
