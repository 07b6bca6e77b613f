import { allPosts, findPost } from '../store.js';
import { Controller } from 'koa-orion';

export class ApiPostsController extends Controller<{ postId: string }> {
  index(): object {
    const { apiPostUrl } = this.routes;
    return { posts: allPosts().map(({ id, title }) => ({ id, title, url: apiPostUrl(id) })) };
  }

  show(): object {
    return { post: findPost(this.params.postId) };
  }
}
