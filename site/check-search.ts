// Runs test/docs/questions.json through the site's search, without a build or a browser.
// With arguments, it shows the results for each argument instead.
import { readFileSync } from 'node:fs';
import MiniSearch from 'minisearch';
import { collectPages } from './pages.js';
import { indexOptions, searchOptions, searchSections } from './search.js';

const index = new MiniSearch({
  fields: ['title', 'titles', 'text'],
  ...indexOptions,
  searchOptions,
});
for (const [page, markdown] of collectPages()) {
  if (typeof markdown !== 'string') continue;
  for (const { anchor, titles, text } of searchSections(page, markdown)) {
    const id = `/${page === 'index.md' ? 'README.md' : page}#${anchor}`;
    index.add({ id, title: titles.at(-1), titles: titles.slice(0, -1), text });
  }
}
const search = (query: string): string[] =>
  index.search(query).map(({ id }) => String(id).slice(1));

function checkQuestions(): void {
  const questions = JSON.parse(readFileSync('test/docs/questions.json', 'utf8')) as {
    question: string;
    page: string;
  }[];
  let passed = 0;
  for (const { question, page } of questions) {
    const results = search(question);
    const rank = results.findIndex((id) => id.startsWith(`${page}.md#`)) + 1;
    if (rank >= 1 && rank <= 3) {
      passed++;
      continue;
    }
    console.log(`${question}\n  ${page}.md is ${rank ? `result ${rank}` : 'not found'}`);
    console.log(`  The first three: ${results.slice(0, 3).join(', ')}`);
  }
  console.log(
    `${passed} of ${questions.length} questions have their page in the first three results.`,
  );
  if (passed < questions.length) process.exitCode = 1;
}

const queries = process.argv.slice(2);
if (queries.length === 0) checkQuestions();
for (const query of queries) console.log([query, ...search(query).slice(0, 5)].join('\n  '));
