export { fromExpress } from './from-express.js';
export { toExpress } from './to-express.js';
