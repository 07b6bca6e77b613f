import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { HttpError } from 'koa-orion';

export interface Comment {
  readonly id: number;
  readonly author: string;
  readonly body: string;
}

export interface Post {
  readonly id: number;
  title: string;
  body: string;
  pinned: boolean;
  comments: Comment[];
}

export interface Draft extends Pick<Post, 'title' | 'body'> {
  readonly id: string;
}

class DraftNotFound extends HttpError.of(404) {}
class PostNotFound extends HttpError.of(404) {}
class CommentNotFound extends HttpError.of(404) {}

// The example is about routes, so it has no database.
const posts = new Map<number, Post>();
const drafts = new Map<string, Draft>();
const lastId = { post: 0, comment: 0 };

/** Emits `comment` for each new comment, and `close` when the server shuts down. */
export const changes = new EventEmitter<{ comment: [Post, Comment]; close: [] }>().setMaxListeners(
  0,
);

export function allPosts(): Post[] {
  return [...posts.values()].sort((a, b) => Number(b.pinned) - Number(a.pinned) || b.id - a.id);
}

export function findPost(id: string): Post {
  const post = posts.get(Number(id));
  if (post === undefined) throw new PostNotFound(`There is no post ${id}.`);
  return post;
}

export function addPost(fields: Pick<Post, 'title' | 'body'>): Post {
  const post = { id: ++lastId.post, ...fields, pinned: false, comments: [] };
  posts.set(post.id, post);
  return post;
}

export function removePost(post: Post): void {
  posts.delete(post.id);
}

export function findDraft(id: string): Draft {
  const draft = drafts.get(id);
  if (draft === undefined) throw new DraftNotFound('This draft is gone. It may be a post by now.');
  return draft;
}

export function addDraft(fields: Omit<Draft, 'id'>): Draft {
  // The id is random. With a counter, an old link would open a new draft after a restart.
  const draft = { id: randomUUID(), ...fields };
  drafts.set(draft.id, draft);
  return draft;
}

export function publishDraft({ id, ...fields }: Draft): Post {
  drafts.delete(id);
  return addPost(fields);
}

export function addComment(post: Post, fields: Omit<Comment, 'id'>): Comment {
  const comment = { id: ++lastId.comment, ...fields };
  post.comments.push(comment);
  changes.emit('comment', post, comment);
  return comment;
}

export function removeComment(post: Post, id: string): void {
  const at = post.comments.findIndex((comment) => comment.id === Number(id));
  if (at === -1) throw new CommentNotFound(`There is no comment ${id} on this post.`);
  post.comments.splice(at, 1);
}

const welcome = addPost({
  title: 'Every link here comes from a helper',
  body: 'Change a path in routes.ts and the links follow. Open this post in two tabs and write a comment: the other tab gets it over a websocket.',
});
addComment(welcome, { author: 'Anonymous', body: 'Add .json to this page’s address, too.' });
addPost({
  title: 'Forms that edit and delete',
  body: 'A browser can only GET and POST. A hidden _method field turns these forms into PATCH and DELETE.',
});
