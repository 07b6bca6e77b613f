// Builds the manual into site/dist.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'vitepress';
import { linkProblems } from './check-links.js';
import { collectPages } from './pages.js';

rmSync('site/pages', { recursive: true, force: true });
for (const [place, content] of collectPages()) {
  const file = join('site/pages', place);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

await build('site');

const problems = linkProblems('site/dist');
if (problems.length > 0) {
  console.error(problems.join('\n'));
  process.exitCode = 1;
}
