import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { node } from '../support/processes.js';
import { COMPILERS, tsconfig } from '../support/project.js';
import { generate } from './clients.js';
import routes from './typed-routes.js';

const LIBRARIES = {
  'the DOM library and nothing installed': { lib: ['es2022', 'dom'], types: [] },
  '@types/node and no DOM library': { typeRoots: [resolve('node_modules/@types')] },
};

describe("a generated client's declarations", function () {
  this.timeout(120_000);

  for (const [compiler, tsc] of Object.entries(COMPILERS)) {
    for (const [name, options] of Object.entries(LIBRARIES)) {
      it(`describe the routes on ${compiler}, with ${name}`, async () => {
        const files = {
          'main.mts': readFileSync('test/client/front-end.txt'),
          'tsconfig.json': tsconfig({ ...options, exactOptionalPropertyTypes: true }),
        };
        const { stdout, status } = await node([tsc], { cwd: generate(routes, {}, files).folder });
        expect(status, stdout).to.equal(0);
      });
    }
  }

  it('show summaries and deprecation in the editor', () => {
    const source =
      "import { createClient } from './api.mjs';\nconst api = createClient();\napi.old();\napi.posts.update;";
    const main = join(generate(routes, {}, { 'main.mts': source }).folder, 'main.mts');
    const editor = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCompilationSettings: () => ({
        module: ts.ModuleKind.NodeNext,
        lib: ['lib.es2022.d.ts'],
        types: [],
      }),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getScriptFileNames: () => [main],
      getScriptVersion: () => '1',
      getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(readFileSync(path, 'utf8')),
    });
    const hover = (word) => editor.getQuickInfoAtPosition(main, source.indexOf(word));
    expect(hover('old').documentation[0].text).to.equal('The old way\n\n`GET /old`');
    expect(hover('old').tags.map(({ name }) => name)).to.eql(['deprecated']);
    expect(hover('update').documentation[0].text).to.include('export const leaked');
    expect(hover('update').tags).to.equal(undefined);
  });
});
