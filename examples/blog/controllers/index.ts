export { AdminPostsController } from './admin-posts.js';
export { ApiPostsController } from './api-posts.js';
export { CommentsController } from './comments.js';
export { DraftsController } from './drafts.js';
export { PicturesController } from './pictures.js';
export { PostsController } from './posts.js';
