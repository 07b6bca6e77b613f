import { expect } from 'chai';
import fc from 'fast-check';
import { view } from 'koa-orion';
import { z } from 'zod';
import { outputChecker } from '../../dist/handlers/endpoint/checked-output.js';
import { node } from '../support/processes.js';

const shown = view({ json: (it) => it });

/** The same schema, in a form that tells Orion nothing about where views and bigints can be. */
const opaque = (schema) => ({ '~standard': schema['~standard'] });

/** Each is a schema with a value that fits it. */
const LEAVES = [
  [z.string(), 'a'],
  [z.string().trim(), ' a'],
  [z.string().overwrite(() => 1n), 'a'],
  [z.array(z.string()).check((it) => void (it.value = new Set(it.value))), ['a']],
  [z.object({ a: z.int() }).superRefine((it) => void (it.a = 1n)), { a: 1 }],
  [z.object({ a: z.int() }).refine((it) => (it.a = new Map())), { a: 1 }],
  [z.string().min(1).regex(/a/), 'a'],
  [z.enum({ A: 1n }), 1n],
  [z.int(), 1],
  [z.date(), new Date(0)],
  [z.enum(['a']), 'a'],
  [z.literal(1n), 1n],
  [z.bigint(), 1n],
  [z.coerce.string(), 5],
  [z.coerce.boolean(), 0],
  [z.set(z.int()), new Set([1])],
  [z.unknown(), { deep: [1] }],
  [z.any(), { deep: [new Map()] }],
  [z.string().default(() => 1n), undefined],
  [z.int().transform(BigInt), 1],
  [z.bigint().transform(String).pipe(z.string()), 1n],
];

const object = (a, more = {}) => z.object({ a, ...more });
const WRAPPERS = [
  [(it) => z.array(it), (it) => [it]],
  [(it) => z.tuple([it]), (it) => [it]],
  [(it) => z.record(z.string(), it), (a) => ({ a })],
  [(it) => z.looseRecord(z.string().startsWith('a'), it), (a) => ({ a, b: a })],
  [(it) => object(it), (a) => ({ a, other: 1n })],
  [(it) => object(it.optional()), (a) => ({ a })],
  [(it) => object(it, { id: z.int() }), (a) => ({ a, id: 1 })],
  [(it) => object(it).strict(), (a) => ({ a })],
  [(it) => object(it).loose(), (a) => ({ a, b: a })],
  [(it) => object(it).and(z.object({})), (a) => ({ a })],
  [(it) => z.union([object(it), z.object({})]), (a) => ({ a })],
  [
    (it) =>
      z.discriminatedUnion('t', [z.object({ t: z.literal(0) }), object(it, { t: z.literal(1) })]),
    (a) => ({ a, t: 1 }),
  ],
  ...[
    (it) => it.nullable(),
    (it) => it.readonly(),
    (it) => it.default(null),
    (it) => it.catch('caught'),
    (it) => it.or(z.null()),
    (it) => it.or(z.coerce.boolean()),
    (it) => it.transform((inner) => [inner]),
    (it) => it.refine(async () => true),
    (it) => z.lazy(() => it),
    (it) => z.preprocess((inner) => inner, it),
  ].map((wrap) => [wrap, (it) => it]),
];

const changes = fc.oneof(
  { weight: 8, arbitrary: fc.constant((it) => it) },
  { weight: 3, arbitrary: fc.constant(shown) },
  fc.constantFrom(1n, new Set(), null).map((wrong) => () => wrong),
);
const samples = fc
  .tuple(
    fc.constantFrom(...LEAVES),
    changes,
    fc.array(fc.tuple(fc.constantFrom(...WRAPPERS), changes), { maxLength: 3 }),
  )
  .map(([[leaf, value], change, layers]) =>
    layers.reduce(
      ([schema, inner], [[wrapSchema, wrapValue], next]) => [
        wrapSchema(schema),
        next(wrapValue(inner)),
      ],
      [leaf, change(value)],
    ),
  );

async function outcomeOf(check, value) {
  try {
    return { output: await check(value) };
  } catch ({ message }) {
    return { message };
  }
}

describe('returns, where a zod schema rules out views and bigints', () => {
  for (const [name, prepare] of Object.entries({ plain: (it) => it, compiled: z.compile })) {
    it(`gives the same result as a search of the whole value (${name})`, async () => {
      const property = fc.asyncProperty(samples, async ([schema, value]) => {
        const expected = await outcomeOf(outputChecker(opaque(schema), 'returns'), value);
        const check = outputChecker(prepare(schema), 'returns');
        expect(await outcomeOf(check, value)).to.eql(expected);
        expect(await outcomeOf(check, value)).to.eql(expected);
      });
      await fc.assert(property, { seed: 1, numRuns: 1000 });
    });
  }

  it('reads a plain field no more often than zod does', () => {
    let reads = 0;
    const rows = [new Proxy({ id: 1 }, { get: (it, key) => ++reads && it[key] })];
    const schema = z.array(z.object({ id: z.int() }));
    schema.parse(rows);
    const byHand = reads;
    expect(outputChecker(schema, 'returns')(rows)).to.eql([{ id: 1 }]);
    expect(reads).to.equal(2 * byHand);
  });

  it('finds a view and a bigint in a schema that refers to itself', async () => {
    const Tree = z.object({
      size: z.any().optional(),
      get child() {
        return Tree.optional();
      },
    });
    const check = (value) => outcomeOf(outputChecker(Tree, 'returns'), value);
    expect(await check({ child: { child: shown({ size: 1 }) } })).to.eql({
      output: { child: { child: { size: 1 } } },
    });
    expect((await check({ child: { size: 1n } })).message).to.include('returns.child.size: JSON');
  });

  it('works with a compiled schema when code generation is disabled', async () => {
    const source = `
      import { z } from 'zod';
      import { outputChecker } from './dist/handlers/endpoint/checked-output.js';
      const check = outputChecker(z.compile(z.object({ id: z.int() })), 'returns');
      console.log(JSON.stringify(check({ id: 1, passwordHash: 'secret' })));`;
    const flags = ['--disallow-code-generation-from-strings', '--input-type=module'];
    expect((await node([...flags, '-e', source])).stdout.trim()).to.equal('{"id":1}');
  });
});

describe('returns, with zod objects that refer to each other', () => {
  it('reads each field a few times, however many members the union has', () => {
    const kinds = Array.from({ length: 12 }, (_, kind) =>
      z.object({
        kind: z.literal(kind),
        get child() {
          return z.discriminatedUnion('kind', kinds).optional();
        },
      }),
    );
    let reads = 0;
    const tree = (depth) => {
      const child = depth > 1 ? tree(depth - 1) : undefined;
      return {
        kind: 0,
        get child() {
          reads++;
          return child;
        },
      };
    };
    outputChecker(z.discriminatedUnion('kind', kinds), 'returns')(tree(12));
    expect(reads).to.be.within(12, 4 * 12);
  });
});
