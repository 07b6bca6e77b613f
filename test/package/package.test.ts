import { readdirSync, readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { node } from '../support/processes.js';
import { packedFiles, project } from '../support/project.js';

const require = createRequire(import.meta.url);
const manifest = require('../../package.json');

// Each of these is a promise to users. Add to the lists; never take from them.
const EXPORTS = {
  'koa-orion': {
    values: [
      'Controller',
      'HttpError',
      'ValidationError',
      'WebSocketController',
      'channel',
      'default',
      'endpoint',
      'events',
      'file',
      'guard',
      'html',
      'keepFile',
      'orion',
      'renderErrors',
      'reply',
      'requestId',
      'view',
    ],
    types: [
      'AnyParams',
      'AttachOptions',
      'Attachment',
      'Builder',
      'Channel',
      'ChannelFactory',
      'Endpoint',
      'EndpointFactory',
      'ErrorDetails',
      'ErrorFormatOption',
      'EventsClient',
      'EventsOptions',
      'EventsResponse',
      'FileOptions',
      'FileResponse',
      'Guard',
      'Handler',
      'Helper',
      'Helpers',
      'Html',
      'HttpErrorClass',
      'Issue',
      'ListenOptions',
      'NoParams',
      'OrionOptions',
      'ParamValue',
      'PathParams',
      'Recognition',
      'Rendering',
      'Reply',
      'RouteContext',
      'RouteMeta',
      'RouteRecord',
      'Routes',
      'ServerSentEvent',
      'UploadOptions',
      'View',
    ],
  },
  'koa-orion/express': { values: ['fromExpress', 'toExpress'], types: [] },
  'koa-orion/fetch': { values: ['toFetch'], types: [] },
  'koa-orion/openapi': {
    values: ['openapi'],
    types: ['JsonSchema', 'OpenApiDocument', 'OpenApiOptions'],
  },
};

describe('the package', () => {
  for (const [name, { values, types }] of Object.entries(EXPORTS)) {
    it(`exports what ${name} has promised, the same by import and by require`, async () => {
      const [imported, required] = [await import(name), require(name)];
      expect(Object.keys(required)).to.have.members(values);
      for (const key of values) expect(imported[key], key).to.equal(required[key]);

      const file = require.resolve(name).replace(/\.js$/, '.d.ts');
      const program = ts.createProgram([file], { noResolve: true, noLib: true, types: [] });
      const checker = program.getTypeChecker();
      const declared = checker.getExportsOfModule(
        checker.getSymbolAtLocation(program.getSourceFile(file)),
      );
      expect(declared.map((symbol) => symbol.name)).to.have.members([...values, ...types]);
    });
  }

  it('loads where require cannot load ES modules, and without what a plain router does not need', async () => {
    const script = `
      const routes = require('koa-orion').orion((app) => app.get('x', () => 'x'));
      console.log(JSON.stringify(Object.keys(require.cache)));
      for (const entry of ['express', 'fetch', 'openapi']) require('koa-orion/' + entry);
      routes.listen({ port: 0, host: '127.0.0.1' }).on('listening', function () { this.close(); });`;
    const { status, stdout, stderr } = await node(['--no-experimental-require-module', 'app.cjs'], {
      cwd: project({ 'app.cjs': script }),
    });
    expect(status, stderr).to.equal(0);
    expect(
      JSON.parse(stdout).filter((file) =>
        /node_modules\/(ws|jiti|express|lru-cache|qs|@fastify\/busboy)\/|\/cli\/|error-page|websocket\/(attach|socket-server)/.test(
          file,
        ),
      ),
    ).to.eql([]);
  });

  it('starts from one bundle, whose stack traces and middleware keep their names', async () => {
    const script = `
      const { orion, renderErrors, requestId } = require('koa-orion');
      const routes = orion((app) => app.get('x', requestId(), renderErrors(), () => 'x'));
      const files = Object.keys(require.cache).filter((file) => file.includes('koa-orion'));
      let stack;
      try { orion((app) => app.get('x')); } catch (error) { ({ stack } = error); }
      console.log(JSON.stringify({ names: routes.table[0].middleware, files, stack }));`;
    const { stdout } = await node(['app.cjs'], { cwd: project({ 'app.cjs': script }) });
    const { names, files, stack } = JSON.parse(stdout);
    expect(names).to.eql(['requestId', 'renderErrors']);
    expect(files.map((file) => basename(file))).to.eql(['index.js', 'core.js']);
    expect(stack).to.match(/at resolveAction \(.*core\.js:\d{3,}:\d{1,2}\)/);
  });

  it('keeps the names of its classes', () => {
    const orion = require('koa-orion');
    for (const name of ['Controller', 'HttpError', 'ValidationError', 'WebSocketController']) {
      expect(orion[name].name).to.equal(name);
    }
    expect(orion.view({ json: (it) => it })(1).constructor.name).to.equal('BoundView');
  });

  it('runs in strict mode, in the bundles too', () => {
    const loose = packedFiles().filter(
      (path) =>
        path.endsWith('.js') && !/^(#!.*\n)?["']use strict/.test(readFileSync(path, 'utf8')),
    );
    expect(loose).to.eql([]);
  });

  it('packs only the library, its types, the README and the licence', () => {
    const stray = packedFiles().filter(
      (path) =>
        !/^(dist\/.*\.(m?js|d\.m?ts)|(dist\/)?package\.json|typings\/koa\.d\.cts|README\.md|LICENSE)$/.test(
          path,
        ),
    );
    expect(stray).to.eql([]);
  });

  it('depends on what it uses, and uses what it depends on', () => {
    const sources = readdirSync('lib', { recursive: true }).filter((name) =>
      /\.m?[jt]s$/.test(name),
    );
    const imports = sources.flatMap(
      (name) => ts.preProcessFile(readFileSync(`lib/${name}`, 'utf8'), true, true).importedFiles,
    );
    const used = new Set(
      imports
        .map(({ fileName }) => fileName)
        .filter((name) => !name.startsWith('.') && !isBuiltin(name)),
    );
    const runtime = Object.keys(manifest.dependencies).map((name) => name.replace('@types/', ''));
    expect([...used]).to.have.members([...new Set([...runtime, 'express'])]);
  });
});
