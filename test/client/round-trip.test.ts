import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import fc from 'fast-check';
import { endpoint } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { serve } from './clients.js';

const LIBRARIES = {
  zod: {
    object: z.object,
    array: z.array,
    leaves: {
      string: z.string(),
      number: z.number(),
      boolean: z.boolean(),
      date: z.date(),
      file: z.file(),
    },
    finish: (schema) => schema,
  },
  valibot: {
    object: v.object,
    array: v.array,
    leaves: {
      string: v.string(),
      number: v.number(),
      boolean: v.boolean(),
      date: v.date(),
      file: v.file(),
    },
    finish: toStandardJsonSchema,
  },
  arktype: {
    object: type,
    array: (item) => type(item).array(),
    leaves: { string: 'string', number: 'number', boolean: 'boolean', date: 'Date', file: 'File' },
    finish: (schema) => schema,
  },
};

const AWKWARD = [
  'a b',
  'a+b',
  '%',
  '%2F',
  'a/b',
  'a\\b',
  '?#&=',
  '[0]',
  '"',
  'a\nb',
  'a\r\nb',
  '1',
  'true',
  '["a"]',
  'é😀',
];
const ROUTE_WORDS = ['new', 'NEW', 'a.json', 'new.json', 'a-b', '...'];
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.constantFrom(...AWKWARD));
const segment = fc
  .oneof(text, fc.constantFrom(...ROUTE_WORDS))
  .filter((it) => !['', '.', '..'].includes(it));
const word = fc.stringMatching(/^[!#-+\--~]+$/);

/** The same interface as a library, which makes values in place of schemas. */
const VALUES = {
  object: (shape) => fc.record(shape, { noNullPrototype: true }),
  array: (item) => fc.array(item, { minLength: 1, maxLength: 3 }),
  leaves: {
    string: text,
    number: fc
      .oneof(fc.integer(), fc.double({ min: -1e15, max: 1e15, noNaN: true }))
      .map((it) => it + 0),
    boolean: fc.boolean(),
    date: fc.date({
      min: new Date('1000-01-01'),
      max: new Date('9999-01-01'),
      noInvalidDate: true,
    }),
    file: fc
      .tuple(
        fc.uint8Array(),
        fc.constantFrom('a.png', 'é "b".txt', 'c d.json'),
        fc.constantFrom('image/png', 'application/json'),
      )
      .map(([bytes, name, type]) => new File([bytes], name, { type })),
  },
};

function partsIn({ object, array, leaves: { string, number, boolean, date, file } }) {
  const plain = {
    text: string,
    number,
    flag: boolean,
    tags: array(string),
    where: object({ name: string, range: array(number) }),
    rows: array(object({ name: string, flags: array(boolean) })),
    grid: array(array(number)),
  };
  return {
    path: object({ id: string, from: string, to: string, n: number, on: boolean, at: date }),
    query: object({ ...plain, at: date }),
    headers: object({ 'X-Name': string, 'X-Count': number, 'X-Ids': array(number), 'X-At': date }),
    cookies: object({ theme: string, size: number }),
    json: object(plain),
    form: object({ ...plain, at: date }),
    files: object({ ...plain, one: file, many: array(file), inner: object({ file }) }),
  };
}

async function comparable(value) {
  if (value instanceof File) return [value.name, value.type, await value.arrayBuffer()];
  if (Array.isArray(value)) return Promise.all(value.map(comparable));
  if (typeof value !== 'object' || value instanceof Date) return value;
  const entries = Object.entries(value).map(async ([key, it]) => [key, await comparable(it)]);
  return Object.fromEntries(await Promise.all(entries));
}

describe('a generated client sends what the endpoint reads back', () => {
  for (const [name, library] of Object.entries(LIBRARIES)) {
    for (const body of ['json', 'form', 'files']) {
      it(`with ${name}, and ${body} as the body`, async () => {
        const key = body === 'json' ? 'json' : 'form';
        const choose = ({ path, query, headers, cookies, ...bodies }) => ({
          path,
          query,
          headers,
          cookies,
          [key]: bodies[body],
        });
        const schemas = Object.entries(choose(partsIn(library)));
        let received;
        const echo = endpoint({
          params: Object.fromEntries(schemas.map(([part, it]) => [part, library.finish(it)])),
          status: 204,
          call: ({ params }) => void (received = params),
        });
        const { api } = await serve((r) => {
          r.post('x/:from-:to/:n/:on/:at/new', () => 'earlier', { openapi: false });
          r.post('x/:from-:to/:n/:on/:at/:id', () => 'earlier', { format: 'json', openapi: false });
          r.post('x/:from-:to/:n/:on/:at/:id', echo);
        });
        const withText = (string) => partsIn({ ...VALUES, leaves: { ...VALUES.leaves, string } });
        const inputs = fc.record({
          ...choose(partsIn(VALUES)),
          path: withText(segment).path,
          headers: withText(word).headers,
        });
        const property = fc.asyncProperty(inputs, async (input) => {
          received = undefined;
          await api.x.create.orThrow(input);
          expect(await comparable(received)).to.eql(
            await comparable({ json: undefined, form: undefined, ...input }),
          );
        });
        await fc.assert(property, { seed: 23, numRuns: 60 });
      });
    }
  }

  it('in a glob, or refuses a value that would lead elsewhere', async () => {
    const { api } = await serve((r) => {
      r.get('files/new', () => ({})).get('files/:id', () => ({}), {
        format: 'json',
        openapi: false,
      });
      r.get('files/*rest', (ctx) => ({ ...ctx.params }));
    });
    const globs = fc.array(fc.oneof(segment, fc.constant('..')), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(globs, async (parts) => {
      const path = { rest: parts.join('/') };
      const result = await api.files.show.orThrow({ path }).catch(({ name }) => name);
      expect(result).to.eql(/(^|\/)\.\.?(\/|$)/.test(path.rest) ? 'TypeError' : path);
    });
    await fc.assert(property, { seed: 23, numRuns: 150 });
  });
});
