// Fails if an export, or a method or option that an export leads to, has no doc comment.
// Arguments limit the report to some files or folders.
import { relative } from 'node:path';
import { allItems, hasComment } from './surface.js';

const only = process.argv.slice(2).map((path) => relative('.', path));

const missing = allItems
  .filter((item) => !hasComment(item))
  .map(({ name, declaration }) => {
    const file = declaration.getSourceFile();
    const { line } = file.getLineAndCharacterOfPosition(declaration.getStart());
    return `${relative('.', file.fileName)}:${line + 1}  ${name} has no doc comment`;
  })
  .filter((line) => only.length === 0 || only.some((path) => line.startsWith(path)))
  .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));

if (missing.length > 0) {
  console.error(`${missing.join('\n')}\n\nMissing doc comments: ${missing.length}`);
  process.exitCode = 1;
}
