import { expect } from 'chai';
import { node } from '../support/processes.js';
import { COMPILERS, project, tsconfig } from '../support/project.js';

const VIEWS = `
import { html, view, type View } from 'koa-orion';

interface Item { id: number }
export const item = view({
  json: (it: Item) => it,
  xml: (it) => html\`<id>\${it.id}</id>\`,
  'text/csv': (it) => it.id.toFixed(),
  'application/vnd.x+json; version=2': (it) => ({ key: it.id }),
  geojson: (it) => [it.id],
  png: () => new Uint8Array(),
});
export const onlyOther: View<Item> = view({ 'application/pdf': (it: Item) => Buffer.alloc(it.id) });
export const given = view<Item>({ yaml: (it) => it.id.toFixed() });
export const none = view({ csv: () => '' })();

interface Formats { json: (it: Item) => unknown }
export const declared = (formats: Formats): View<Item> => view(formats);

// @ts-expect-error
item({ id: '1' });
// @ts-expect-error
view({ html: () => new Uint8Array() });
// @ts-expect-error
view({ json: () => 1, xml: () => ({ id: 1 }) });
// @ts-expect-error
view({ 'text/csv': () => [1] });
// @ts-expect-error
view({ yaml: 'a: 1' });`;

const ERRORS = `
import { HttpError } from 'koa-orion';

export class Getter extends HttpError.of(422) {
  static override readonly name = 'Getter';
  override get payload() { return { id: 1 }; }
}
export class Direct extends HttpError {
  override get payload() { return [this.message]; }
}
export class Field extends HttpError.of(422) {
  override readonly payload = { id: 1 };
}
export class Declared extends HttpError {
  declare readonly payload: { id: number };
}
export class Parameter extends HttpError.of(422) {
  constructor(override readonly payload: string) { super(); }
}
export const id: number = new Getter().payload.id;`;

describe('the types of views and errors', function () {
  this.timeout(120_000);
  for (const [compiler, tsc] of Object.entries(COMPILERS)) {
    it(`compile on ${compiler}`, async () => {
      const config = tsconfig({ declaration: true, noImplicitOverride: true, skipLibCheck: true });
      const cwd = project({ 'views.ts': VIEWS, 'errors.ts': ERRORS, 'tsconfig.json': config });
      const { status, stdout } = await node([tsc], { cwd });
      expect(status, stdout).to.equal(0);
    });
  }
});
