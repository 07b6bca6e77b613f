import { execFileSync } from 'node:child_process';
import { expect } from 'chai';

describe('OpenTelemetry’s Koa instrumentation', () => {
  it('puts the route’s pattern on the server span, also where a guard refuses', () => {
    // In a process of its own, as it has to patch Koa before anything loads it.
    const spans = JSON.parse(execFileSync(process.execPath, ['test/fixtures/traced.cjs']));
    expect(spans).to.eql([
      ['GET /posts/:id', '/posts/:id'],
      ['GET /admin/a/:id', '/admin/a/:id'],
      ['GET /admin/b/:id', '/admin/b/:id'],
    ]);
  });
});
