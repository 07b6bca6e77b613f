import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { didYouMean } from '../base/orion-error.js';
import { shortPath } from '../base/source-location.js';
import { signatureOf } from '../helpers/arguments.js';
import type { NamedRoutes } from '../helpers/named-routes.js';
import { mainRoute } from '../helpers/same-name-routes.js';
import { type Helper, selectHelpers, type Selection } from '../tools/browser-helpers/select.mjs';
import { contentOf, update } from './generated.js';
import { BANNER, moduleOf, typesOf } from './helper-files.mjs';
import type { App } from './load.js';
import { type Flags, type Outcome, UsageError } from './usage.js';

export function writeHelpers({ routes, internals }: App, { out, only, check }: Flags): Outcome {
  if (out === undefined || !/\.m?js$/.test(out)) {
    throw new UsageError('Name a .mjs or .js file to write: --out public/routes.mjs.');
  }
  const source = out.replace(/js$/, 'ts');
  if (existsSync(source)) {
    throw new UsageError(`An import of ${out} would be taken for ${source}. Choose another --out.`);
  }
  const { namedRoutes } = internals;
  for (const glob of only ?? []) checkGlob(namedRoutes, glob);
  const selection = selectHelpers(namedRoutes, only ?? ['*']);
  const files = new Map([
    [resolve(out), moduleOf(selection.helpers, internals.matcher, routes.helpers)],
    [resolve(out.replace(/\.(m?)js$/, '.d.$1ts')), typesOf(selection.helpers)],
  ]);
  // `--out routes.mjs` is one slip away from the app's own routes.
  const foreign = [...files.keys()].find((path) => {
    const content = contentOf(path);
    return content && !content.includes(BANNER);
  });
  if (foreign && !check) {
    throw new UsageError(
      `${shortPath(foreign)} was not written by orion helpers. Delete it, or choose another --out.`,
    );
  }
  const outcomes = [...files].map(([path, wanted]) => update(path, wanted, 'helpers', check));
  return {
    text: [...outcomes.map(({ text }) => text), ...notesOn(selection)].join('\n'),
    status: outcomes.some(({ status }) => status === 1) ? 1 : 0,
  };
}

function checkGlob(namedRoutes: NamedRoutes, glob: string): void {
  const selection = selectHelpers(namedRoutes, [glob]);
  if (selection.helpers.length > 0) return;
  const notes = notesOn(selection).join(' ');
  throw new UsageError(
    notes
      ? `--only '${glob}' matches no helper that a browser can have. ${notes}`
      : `--only '${glob}' matches no helper.${didYouMean(glob, namedRoutes.keys)}`,
  );
}

function notesOn({ helpers, signed, direct }: Selection): string[] {
  const notes = {
    'Left out, as only the server can sign': signed,
    "Left out, as they are the app's own functions": direct,
    'Written without their predicate constraints': helpers
      .filter(hasPredicate)
      .map((it) => it.name),
  };
  return Object.entries(notes)
    .filter(([, names]) => names.length > 0)
    .map(([note, names]) => `${note}: ${names.join(', ')}.`);
}

function hasPredicate({ sameName }: Helper): boolean {
  const { route } = mainRoute(sameName);
  const { named } = signatureOf(route);
  return route.constraints.params.some(
    ({ name, rule }) => typeof rule === 'function' && named.includes(name),
  );
}
