import { readdirSync, readFileSync } from 'node:fs';
import type { DefaultTheme } from 'vitepress';

const GROUPS = {
  'Getting started': ['index', 'tutorial'],
  Guides: [
    'routing',
    'resources',
    'constraints',
    'helpers',
    'signed-links',
    'browser-helpers',
    'endpoints',
    'input',
    'uploads',
    'guards',
    'responses',
    'errors',
    'files',
    'views',
    'websockets',
    'openapi',
    'client',
    'testing',
    'fetch',
    'express',
    'recipes',
    'deployment',
  ],
  Reference: ['api/index', 'command', 'types', 'limits', 'performance', 'architecture'],
  'Moving over': ['from-koa-router', 'from-rails', 'upgrading'],
};

/** The sidebar for the pages in a folder. It throws if a page is in no group. */
export function sidebarFor(folder: string): DefaultTheme.SidebarItem[] {
  const pagesIn = (path: string): string[] =>
    readdirSync(`${folder}/${path}`)
      .filter((name) => name.endsWith('.md'))
      .map((name) => path + name.slice(0, -'.md'.length))
      .sort();
  const pages = pagesIn('');
  const apiPages = pagesIn('api/');

  const listed = Object.values(GROUPS).flat();
  const unlisted = pages.filter((page) => !listed.includes(page));
  if (unlisted.length > 0) {
    throw new Error(`Add these pages to a group in site/sidebar.ts: ${unlisted.join(', ')}`);
  }

  function item(page: string): DefaultTheme.SidebarItem {
    if (page === 'index') return { text: 'Introduction', link: '/' };
    if (page === 'api/index') {
      const items = apiPages.filter((it) => it !== page).map(item);
      return { text: 'API', link: '/api/', collapsed: true, items };
    }
    const title = /^# (.*)/m.exec(readFileSync(`${folder}/${page}.md`, 'utf8'))?.[1] ?? page;
    return { text: title.replaceAll('`', ''), link: `/${page}` };
  }

  return Object.entries(GROUPS).map(([text, group]) => ({
    text,
    items: group.filter((page) => [...pages, ...apiPages].includes(page)).map(item),
  }));
}
