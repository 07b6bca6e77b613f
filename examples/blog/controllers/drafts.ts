import { findDraft, publishDraft } from '../store.js';
import { Controller } from 'koa-orion';

export class DraftsController extends Controller<{ draftId: string }> {
  show(): Promise<void> {
    return this.render('show', { draft: findDraft(this.params.draftId) });
  }

  publish(): void {
    const post = publishDraft(findDraft(this.params.draftId));
    this.redirect(this.routes.postPath(post.id));
  }
}
