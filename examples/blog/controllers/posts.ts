import { z } from 'zod';
import {
  addDraft,
  addPost,
  allPosts,
  findPost,
  pictures,
  type Post,
  removePost,
} from '../store.js';
import { Controller, HttpError } from 'koa-orion';

const PostFields = z.object({
  title: z.string('Give the post a title.').trim().min(1, 'Give the post a title.').max(200),
  body: z.string('Write something.').trim().min(1, 'Write something.'),
});

class InvalidPost extends HttpError.of(422) {}

export class PostsController extends Controller<{ postId: string }> {
  index(): unknown {
    return this.#respond('index', { posts: allPosts() });
  }

  show(): unknown {
    const post = this.#post;
    if (this.ctx.format === 'json') return { post };
    return this.render('show', { post, hasPicture: pictures.has(post) });
  }

  new(): unknown {
    return this.#respond('new', { post: { title: '', body: '' } });
  }

  edit(): unknown {
    return this.#respond('edit', { post: this.#post });
  }

  create(): unknown {
    const typed = { title: '', body: '', ...this.#sent };
    const { data, error } = PostFields.safeParse(typed);
    if (error) return this.#reject('new', typed, error);
    const isDraft = 'save' in typed && typed.save === 'draft';
    if (isDraft) return this.redirect(this.routes.draftPath(addDraft(data).id));
    return this.#saved(addPost(data), 201);
  }

  update(): unknown {
    const typed = { ...this.#post, ...this.#sent, id: this.#post.id };
    const { data, error } = PostFields.safeParse(typed);
    return error
      ? this.#reject('edit', typed, error)
      : this.#saved(Object.assign(this.#post, data), 200);
  }

  delete(): void {
    removePost(this.#post);
    if (this.ctx.format === 'json') this.ctx.status = 204;
    else this.redirect(this.routes.postsPath());
  }

  get #post(): Post {
    return findPost(this.params.postId);
  }

  get #sent(): object {
    return this.request.body ?? {};
  }

  #respond(template: string, data: object): unknown {
    return this.ctx.format === 'json' ? data : this.render(template, data);
  }

  #saved(post: Post, status: number): unknown {
    if (this.ctx.format !== 'json') return this.redirect(this.routes.postPath(post.id));
    this.ctx.status = status;
    return { post };
  }

  /** Shows the form again with what was typed. */
  #reject(template: string, post: object, error: z.ZodError): unknown {
    const problems = error.issues.map(({ message }) => message);
    if (this.ctx.format === 'json') throw new InvalidPost(problems.join(' '));
    this.ctx.status = 422;
    return this.render(template, { post, problems });
  }
}
