import { migrate, redo } from './migrate.js';
import { db } from './index.js';

await (process.argv[2] === 'redo' ? redo() : migrate());
await db.destroy();
