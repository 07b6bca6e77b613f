import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import { node } from '../support/processes.js';
import { COMPILERS, installedCommand, project, tsconfig } from '../support/project.js';

const read = (name) => readFileSync(new URL(`cases/${name}`, import.meta.url), 'utf8');

const NOUNS =
  `posts people salesmen women children statuses aliases buses boxes branches dishes addresses
  quizzes matrices indices vertices analyses theses crises bases databases diagnoses wolves scarves knives
  archives objectives moves movies zombies categories soliloquies series news sheep species equipment jeans
  police media data heroes shoes photos mice oxen axes octopi viruses days access bus status line_items
  sales_people api-keys userStatuses tv_series user_media staff drives cookies`.split(/\s+/);

/** Holds each noun's id param, as the compiler sees it, to the one that the router makes. */
function nounCases() {
  const lines = NOUNS.map((noun) => {
    const [id] = orion((app) => app.resources(noun, { only: 'show', controller: { show() {} } }))
      .table[0].params;
    return `app.resources('${noun}', (r) => r.get('x', (ctx) => exactly<{ ${id}: string }>()(ctx.params)));`;
  });
  return `import { orion } from 'koa-orion';\nimport { exactly } from './expect.js';\norion((app) => {\n${lines.join('\n')}\n});`;
}

const MESSAGES = [
  'result.author.name does not fit the schema in returns',
  'returns has no status 200',
  "The route has no param 'postId'",
  'This guard needs ctx.state.user. Put its guard earlier in this call, or in a chained use().',
  "Did you mean to write 'helper'?",
];

const RESOLUTIONS = {
  nodenext: { module: 'nodenext' },
  bundler: { module: 'preserve', moduleResolution: 'bundler' },
};

for (const [compiler, tsc] of Object.entries(COMPILERS)) {
  for (const [resolution, options] of Object.entries(RESOLUTIONS)) {
    describe(`the packed types, on ${compiler} under ${resolution}`, function () {
      this.timeout(120_000);
      const config = tsconfig({
        ...options,
        skipLibCheck: false,
        declaration: true,
        lib: ['es2024', 'dom'],
      });
      const compile = async (cwd) => {
        const { status, stdout } = await node([tsc], { cwd });
        expect(status, stdout).to.equal(0);
      };

      it('infer params, and fit other people’s middleware', () => {
        const cases = [
          'expect.ts',
          'params.ts',
          'apps.ts',
          'endpoints.ts',
          'generic.ts',
          'required.cts',
        ].map((name) => [name, read(name)]);
        return compile(
          project({
            ...Object.fromEntries(cases),
            'nouns.ts': nounCases(),
            'tsconfig.json': config,
          }),
        );
      });

      it('know the options of Rails, meta, and the state that middleware adds', () => {
        const files = { 'expect.ts': read('expect.ts'), 'rails.ts': read('rails.ts') };
        return compile(project({ ...files, 'tsconfig.json': config }));
      });

      it('carry the state of guards, and check their order', () => {
        const files = { 'expect.ts': read('expect.ts'), 'guards.ts': read('guards.ts') };
        return compile(project({ ...files, 'tsconfig.json': config }));
      });

      if (resolution === 'nodenext') {
        it('refuse undeclared state under strictState', () => {
          const files = { 'expect.ts': read('expect.ts'), 'strict.ts': read('strict-state.ts') };
          return compile(project({ ...files, 'tsconfig.json': config }));
        });

        it('explain the five commonest mistakes in at most three lines each', async () => {
          const cwd = project({ 'mistakes.ts': read('mistakes.ts'), 'tsconfig.json': config });
          const { stdout } = await node([tsc, '--pretty', 'false'], { cwd });
          const errors = stdout.trim().split(/\n(?=mistakes\.ts)/);
          expect(errors, stdout).to.have.length(MESSAGES.length);
          for (const [at, error] of errors.entries()) {
            expect(error).to.include(MESSAGES[at]);
            expect(error.split('\n'), error).to.have.length.at.most(3);
          }
        });
      }

      it('make helpers exact after orion types', async () => {
        const cwd = project({ 'helpers.ts': read('helpers.ts'), 'tsconfig.json': config });
        expect((await node([installedCommand(), 'types', 'helpers.ts'], { cwd })).status).to.equal(
          0,
        );
        await compile(cwd);
      });
    });
  }
}

describe('the declarations', () => {
  it('have no any', () => {
    const files = readdirSync('dist', { recursive: true }).filter((name) =>
      /\.d\.m?ts$/.test(name),
    );
    expect(files).to.have.length.above(10);
    for (const file of [...files.map((name) => `dist/${name}`), 'typings/koa.d.cts']) {
      expect(readFileSync(file, 'utf8').replace(/\/\*.*?\*\/|"[^"\n]*"/gs, ''), file).not.to.match(
        /\bany\b/,
      );
    }
  });
});
