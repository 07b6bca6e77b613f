import { db } from './index.js';
import { migrate, redo } from './migrate.js';

await (process.argv[2] === 'redo' ? redo() : migrate());
await db.destroy();
