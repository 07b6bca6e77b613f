import { on } from 'node:events';
import { z } from 'zod';
import { withPost } from './guards.js';
import { changes, type Comment, type Post } from './store.js';
import { channel, endpoint, events } from 'koa-orion';

export const liveComments = channel.use(withPost)({
  onOpen({ socket, send, ctx }) {
    const announce = (post: Post, comment: Comment): void => {
      if (post !== ctx.state.post) return;
      const path = ctx.routes.postCommentPath(post.id, comment.id);
      send({ ...comment, path });
    };
    changes.on('comment', announce);
    socket.on('close', () => changes.off('comment', announce));
  },
});

/** The same comments as an event stream. A client can resume after the id of a comment. */
export const commentEvents = endpoint.use(withPost)({
  params: { query: z.object({ after: z.int().optional() }) },
  call({ params, ctx }) {
    const { post } = ctx.state;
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
