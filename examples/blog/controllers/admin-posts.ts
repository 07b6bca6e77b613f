import { allPosts, findPost } from '../store.js';
import { Controller } from 'koa-orion';

export class AdminPostsController extends Controller<{ postId: string }> {
  index(): Promise<void> {
    return this.render('index', { posts: allPosts() });
  }

  pin(): void {
    const post = findPost(this.params.postId);
    post.pinned = !post.pinned;
    this.redirect(this.routes.adminRootPath());
  }
}
