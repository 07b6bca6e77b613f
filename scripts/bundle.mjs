// The second half of the build. Node spends longer finding and opening a small module than running
// it, so the modules that load together are joined into one file. Nothing is minified.
//
// Each module that was joined leaves a stub in its place, which takes its exports from the bundle.
// So the modules that load later, and the other entry points, share the same classes and symbols.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix, relative, sep } from 'node:path';
import { build } from 'esbuild';

/** A bundle holds what its entry imports, except what an earlier bundle has. */
const BUNDLES = {
  'core.js': 'lib/index.ts',
  'endpoints.js': 'lib/handlers/endpoint/define-endpoint.ts',
};

/** `tools/embed.ts` copies the text of what these files import, so it needs the compiler's output. */
const EMBEDDED = ['lib/tools/**/runtime*/**/*.*ts', 'lib/tools/**/runtime*.*ts'];

const require = createRequire(import.meta.url);
const compiled = (source) => source.replace(/^lib\//, 'dist/').replace(/\.ts$/, '.js');
const pathFrom = (folder, file) => `./${relative(folder, file).replaceAll(sep, '/')}`;

/** Leaves out what the library loads with `require()`, which is lazy, and what is bundled already. */
function leavingOut(bundled) {
  const resolve = ({ path, resolveDir, kind }) => {
    const source = posix.normalize(pathFrom('.', join(resolveDir, path))).replace(/\.js$/, '.ts');
    if (kind !== 'require-call' && !bundled.has(source)) return undefined;
    return { path: pathFrom('dist', compiled(source)), external: true };
  };
  return {
    name: 'leave-out',
    setup: (esbuild) => esbuild.onResolve({ filter: /^\.\.?\// }, resolve),
  };
}

function bundle(options, bundled = new Set()) {
  const defaults = { bundle: true, platform: 'node', packages: 'external', logLevel: 'error' };
  return build({ ...defaults, target: 'node20', plugins: [leavingOut(bundled)], ...options });
}

async function importedBy(entryPoints, bundled) {
  const options = { entryPoints, outdir: 'dist', write: false, metafile: true };
  return Object.keys((await bundle(options, bundled)).metafile.inputs);
}

/**
 * The code that gives the stubs their exports. V8 compiles a function only when it is called, so an
 * app that needs only the entry does not pay for the others.
 */
function exportsFor(modules, entry) {
  const imports = modules.map(({ source, names }, at) => {
    const renamed = names.map((name) => `${name} as m${at}_${name}`);
    return `import { ${renamed.join(', ')} } from './${source}';`;
  });
  const objects = modules.map(({ names }, at) => {
    const fields = names.map((name) => `${name}: m${at}_${name}`);
    return `{ ${fields.join(', ')} }`;
  });
  return [
    ...imports,
    `export const entry = ${objects[modules.findIndex(({ source }) => source === entry)]};`,
    'export function exportsOf(module) { switch (module) {',
    ...modules.map(({ source }, at) => `case '${source}': return ${objects[at]};`),
    '} }',
  ].join('\n');
}

/** esbuild writes `var A = class _A` if a class refers to itself, and logs would show that name. */
function withClassNames(code) {
  const renamed = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  return code.replace(/\b_(\w+)/g, (word, name) => (renamed.includes(name) ? name : word));
}

/** One other character, even in a comment, makes Node read and parse the whole file more slowly. */
function asAscii(code) {
  return code.replace(
    /[^\0-\x7f]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function stubFor({ source, names }, file, entry) {
  const from = pathFrom(dirname(compiled(source)), file);
  const exported = source === entry ? 'entry' : `exportsOf('${source}')`;
  return [
    "'use strict';",
    "Object.defineProperty(exports, '__esModule', { value: true });",
    `const bundled = require('${from}').${exported};`,
    // One by one, because Node reads this text to find the names that `import` may ask for.
    ...names.map((name) => `exports.${name} = bundled.${name};`),
    '',
  ].join('\n');
}

const embedded = new Set(await importedBy(EMBEDDED));
const bundled = new Set();
const stubs = [];
for (const [name, entry] of Object.entries(BUNDLES)) {
  const outfile = `dist/${name}`;
  const modules = (await importedBy([entry], bundled)).map((source) => ({
    source,
    names: Object.keys(require(`../${compiled(source)}`)),
  }));
  const stdin = { contents: exportsFor(modules, entry), resolveDir: '.' };
  // esbuild does not keep the strict mode that the modules have.
  await bundle({ stdin, outfile, banner: { js: "'use strict';" } }, bundled);
  writeFileSync(outfile, asAscii(withClassNames(readFileSync(outfile, 'utf8'))));
  for (const module of modules) {
    bundled.add(module.source);
    stubs.push({ source: module.source, text: stubFor(module, outfile, entry) });
  }
}
for (const { source, text } of stubs) {
  const file = compiled(source);
  if (embedded.has(source)) renameSync(file, file.replace(/\.js$/, '.source.js'));
  writeFileSync(file, text);
}
