import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitepress';
import { slugify } from '../markdown.js';
import { indexOptions, searchOptions, searchSections } from '../search.js';
import { sidebarFor } from '../sidebar.js';

// build.ts fills this folder.
const pages = fileURLToPath(new URL('../pages', import.meta.url));

export default defineConfig({
  title: 'Orion',
  description: 'Rails-style routing for Koa and Express',
  srcDir: pages,
  outDir: 'dist',
  // check-links.ts does this for anchors too.
  ignoreDeadLinks: true,
  metaChunk: true,
  // The search index is one large file, which loads only when the search box opens.
  vite: { build: { chunkSizeWarningLimit: 2000 } },
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: {
    // The pages are plain Markdown, so `<T>`, `{ id }` and `{{ name }}` are only text.
    html: false,
    linkify: false,
    attrs: { disable: true },
    anchor: { slugify },
    config(md) {
      for (const name of ['text', 'code_inline']) {
        const render = md.renderer.rules[name]!;
        md.renderer.rules[name] = (...args) => render(...args).replaceAll('{{', '&#123;&#123;');
      }
    },
  },
  themeConfig: {
    nav: [
      { text: 'Tutorial', link: '/tutorial' },
      { text: 'Guides', link: '/routing' },
      { text: 'API', link: '/api/', activeMatch: '^/api/' },
    ],
    sidebar: sidebarFor(pages),
    search: {
      provider: 'local',
      options: {
        // Indexing the Markdown and not the HTML lets check-search.ts build the same index.
        _render: (markdown) => markdown,
        miniSearch: {
          options: indexOptions,
          searchOptions,
          _splitIntoSections: (file, markdown) => searchSections(relative(pages, file), markdown),
        },
      },
    },
  },
});
