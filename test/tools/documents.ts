import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import { openapi } from 'koa-orion/openapi';

export async function validated(document) {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).to.eql({ valid: true });
  expect(validator.version).to.equal('3.1');
  validator.resolveRefs();
  return document;
}

export const documentOf = (draw, options?) => validated(openapi(orion(draw), options));

/** One key of each operation, by method and path. */
export function each({ paths }, key) {
  return Object.fromEntries(
    Object.entries(paths).flatMap(([path, item]) =>
      Object.entries(item).map(([method, operation]) => [`${method} ${path}`, operation[key]]),
    ),
  );
}
