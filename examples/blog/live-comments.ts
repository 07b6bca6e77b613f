import { on } from 'node:events';
import { z } from 'zod';
import { changes, type Comment, findPost, type Post } from './store.js';
import { channel, endpoint, events } from 'koa-orion';

const path = z.object({ postId: z.string() });

export const liveComments = channel({
  params: { path },
  // A missing post is a 404, before the handshake.
  before: ({ params }) => findPost(params.path.postId),
  onOpen({ socket, params, ctx }) {
    const announce = (post: Post, comment: Comment): void => {
      if (post.id !== Number(params.path.postId)) return;
      const path = ctx.routes.postCommentPath(post.id, comment.id);
      socket.send(JSON.stringify({ ...comment, path }));
    };
    changes.on('comment', announce);
    socket.on('close', () => changes.off('comment', announce));
  },
});

/** The same as an event stream, which can also catch up from the id of a comment. */
export const commentEvents = endpoint({
  params: { path, query: z.object({ after: z.coerce.number().int().optional() }) },
  call({ params }) {
    const post = findPost(params.path.postId);
    const start = params.query.after ?? post.comments.at(-1)?.id ?? 0;
    return events(async function* ({ lastEventId, signal }) {
      let seen = Number(lastEventId) || start;
      const news = on(changes, 'comment', { signal, close: ['close'] });
      do {
        for (const comment of post.comments.filter(({ id }) => id > seen)) {
          seen = comment.id;
          yield { id: comment.id, data: comment };
        }
      } while (!(await news.next()).done);
    });
  },
});
