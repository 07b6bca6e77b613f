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

class PostNotFound extends HttpError.of(404) {}
class CommentNotFound extends HttpError.of(404) {}

// In memory: the example is about routes, and starts afresh each time.
const posts = new Map<number, Post>();
const lastId = { post: 0, comment: 0 };

export const events = new EventEmitter<{ comment: [Post, Comment] }>().setMaxListeners(0);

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

export function addComment(post: Post, fields: Omit<Comment, 'id'>): Comment {
  const comment = { id: ++lastId.comment, ...fields };
  post.comments.push(comment);
  events.emit('comment', post, comment);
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
