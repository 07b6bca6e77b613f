import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

/** A call of a builder method, and words from the comment that the editor must show for it. */
const CALLS = [
  ["app.get('a/:id', (ctx) => ctx.params.id)", 'Declares a route for a path'],
  ["app.post('a', 'posts#create')", 'Declares a route for a path'],
  ["app.get('a', signedIn, (ctx) => ctx.state.user)", 'runs before the handler'],
  ["app.put('a', signedIn, signedIn, () => 'a')", 'two middleware'],
  ["app.get('a', () => 'a', { helper: 'a' })", 'a handler and options'],
  ["app.delete('about')", 'the name of its action'],
  ["app.ws('a', (socket) => socket.close())", 'channel()'],
  ["app.root('pages#home')", 'Declares a GET route for `/`'],
  ['app.use(signedIn)', 'Adds middleware'],
  ["app.scope('a', () => {})", 'Groups routes under a path'],
  ["app.scope('a', { public: true }, () => {})", 'with options'],
  ['app.scope(() => {})', 'share middleware'],
  ["app.namespace('a', () => {})", 'Groups routes under a name'],
  ["app.resources('posts')", 'seven REST routes'],
  ["app.resources('posts', { only: 'show' })", 'REST routes of a collection'],
  ["app.resources('posts', { middleware: signedIn })", 'REST routes of a collection'],
] as const;

const FILE = resolve('test/types/in-the-editor.ts');
const SOURCE = `
import { type Builder, guard } from 'koa-orion';
declare const app: Builder;
const signedIn = guard({ call: () => ({ user: 'Ann' }) });
${CALLS.map(([call]) => `${call};`).join('\n')}
app.get;
`;

function languageService() {
  const readFile = (file: string) => (resolve(file) === FILE ? SOURCE : ts.sys.readFile(file));
  return ts.createLanguageService({
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
    getScriptFileNames: () => [FILE],
    getScriptVersion: () => '1',
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(readFile(file) ?? ''),
    getCurrentDirectory: () => process.cwd(),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    fileExists: (file) => ts.sys.fileExists(file),
    readFile,
  });
}

describe('the builder in an editor', function () {
  this.timeout(120_000);
  let service: ts.LanguageService;
  before(() => {
    service = languageService();
  });
  after(() => service.dispose());

  const hover = (code: string) =>
    service.getQuickInfoAtPosition(FILE, SOURCE.indexOf(code) + 'app.'.length);

  for (const [call, words] of CALLS) {
    it(`shows a comment and an example when you hover ${call}`, () => {
      const info = hover(call);
      const text = ts.displayPartsToString(info?.documentation).replaceAll(/\s+/g, ' ');
      expect(text).to.include(words);
      expect(info?.tags?.map(({ name }) => name)).to.include('example');
    });
  }

  it('shows the comment of the verb itself outside a call', () => {
    expect(ts.displayPartsToString(hover('app.get;')?.documentation)).to.include('a GET route');
  });

  it('has a comment on every overload in signature help', () => {
    for (const [call] of CALLS) {
      const position = SOURCE.indexOf(call) + call.indexOf('(') + 1;
      const overloads = service.getSignatureHelpItems(FILE, position, undefined)?.items ?? [];
      expect(overloads, call).to.not.have.length(0);
      for (const { documentation } of overloads) expect(documentation, call).to.not.have.length(0);
    }
  });
});

describe("the examples in the builder's comments", () => {
  const parse = (name: string) => {
    const text = readFileSync(`lib/dsl/types/${name}`, 'utf8');
    return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  };
  const examplesOf = (node: ts.Node) =>
    ts
      .getJSDocTags(node)
      .filter(({ tagName }) => tagName.text === 'example')
      .map(({ comment }) => ts.getTextOfJSDocComment(comment) ?? '');
  const membersIn = (name: string) =>
    parse(name)
      .statements.filter(ts.isInterfaceDeclaration)
      .flatMap(({ members }) => [...members]);

  it('show every method in use', () => {
    const members = membersIn('builder.ts');
    expect(members).to.not.have.length(0);
    for (const member of members) {
      const name = member.name?.getText();
      expect(examplesOf(member).join(), name).to.include(`.${name}(`);
    }
  });

  it('have no syntax errors', () => {
    const examples = readdirSync('lib/dsl/types').flatMap(membersIn).flatMap(examplesOf);
    expect(examples).to.not.have.length(0);
    for (const example of examples) {
      const { diagnostics } = ts.transpileModule(example, { reportDiagnostics: true });
      expect(diagnostics, example).to.have.length(0);
    }
  });
});
