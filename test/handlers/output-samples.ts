import { type } from 'arktype';
import fc from 'fast-check';
import * as v from 'valibot';
import { z } from 'zod';

// Generates schemas in a form that each library can build, and values that have secrets in them.

export const SECRET = 'SECRET';

export class Id {
  bytes = SECRET;
  toJSON() {
    return 'id';
  }
}

const LEAVES = {
  text: [fc.constantFrom('a', 'b'), z.string(), v.string(), type('string')],
  number: [fc.nat(9), z.number(), v.number(), type('number')],
  null: [fc.constant(null), z.null(), v.null(), type('null')],
  date: [fc.constant(new Date(0)), z.date(), v.date(), type('Date')],
  id: [fc.constant(new Id()), z.instanceof(Id), v.instance(Id), type.instanceOf(Id)],
  maybe: [
    fc.constantFrom('a', undefined),
    z.union([z.string(), z.undefined()]),
    v.union([v.string(), v.undefined()]),
    type('string | undefined'),
  ],
};

export const { plan: plans } = fc.letrec((tie) => {
  const field = fc.record({ plan: tie('plan'), isOptional: fc.boolean() });
  const fields = fc.dictionary(fc.constantFrom('a', 'b', 'c'), field, { maxKeys: 3 });
  const of = (kind, rest) => fc.record({ kind: fc.constant(kind), ...rest });
  return {
    plan: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'plan' },
      fc.constantFrom(...Object.keys(LEAVES)).map((kind) => ({ kind })),
      of('object', { fields }),
      of('transformed', { fields }),
      of('union', { fields, other: fields, by: fc.constantFrom('tag', 'type', 'check') }),
      of('populated', { fields }),
      ...['array', 'record', 'tuple'].map((kind) => of(kind, { inner: tie('plan') })),
    ),
  };
});

const entries = (fields, change) => Object.fromEntries(Object.entries(fields).map(change));
const isOwn = ({ tag }) => tag === 'own';
const copy = (it) => ({ ...it });

/** The tags of a union's two members. Only the second member names `email`. */
const TAGS = { tag: ['public', 'own'], type: [1, 'own'], check: ['public', 'own'] };

export function zodOf(plan) {
  const object = (fields, more = {}) =>
    z.object({
      ...entries(fields, ([key, it]) => [
        key,
        it.isOptional ? zodOf(it.plan).optional() : zodOf(it.plan),
      ]),
      ...more,
    });
  const { kind, fields, other, inner, by } = plan;
  if (kind === 'object') return object(fields);
  if (kind === 'transformed') return object(fields).transform(copy);
  if (kind === 'populated') return z.union([z.instanceof(Id), object(fields)]);
  if (kind === 'array') return z.array(zodOf(inner));
  if (kind === 'record') return z.record(z.string(), zodOf(inner));
  if (kind === 'tuple') return z.tuple([z.string(), zodOf(inner)]);
  if (kind !== 'union') return LEAVES[kind][1];
  const own = object(other, {
    tag: by === 'tag' ? z.literal('own') : z.string(),
    email: z.string(),
  });
  const open = object(fields, { tag: z.literal(TAGS[by][0]) });
  if (by === 'tag') return z.discriminatedUnion('tag', [own, open]);
  return z.union([by === 'check' ? own.refine(isOwn) : own, open]);
}

export function valibotOf(plan) {
  const object = (fields, more = {}) =>
    v.object({
      ...entries(fields, ([key, it]) => [
        key,
        it.isOptional ? v.optional(valibotOf(it.plan)) : valibotOf(it.plan),
      ]),
      ...more,
    });
  const { kind, fields, other, inner, by } = plan;
  if (kind === 'object') return object(fields);
  if (kind === 'transformed') return v.pipe(object(fields), v.transform(copy));
  if (kind === 'populated') return v.union([v.instance(Id), object(fields)]);
  if (kind === 'array') return v.array(valibotOf(inner));
  if (kind === 'record') return v.record(v.string(), valibotOf(inner));
  if (kind === 'tuple') return v.tuple([v.string(), valibotOf(inner)]);
  if (kind !== 'union') return LEAVES[kind][2];
  const own = object(other, {
    tag: by === 'tag' ? v.literal('own') : v.string(),
    email: v.string(),
  });
  const open = object(fields, { tag: v.literal(TAGS[by][0]) });
  return v.union([by === 'check' ? v.pipe(own, v.check(isOwn)) : own, open]);
}

export function arktypeOf(plan) {
  const object = (fields, more = {}) =>
    type({
      'unused?': 'null',
      ...entries(fields, ([key, it]) => [it.isOptional ? `${key}?` : key, arktypeOf(it.plan)]),
      ...more,
    });
  const { kind, fields, other, inner, by } = plan;
  if (kind === 'object') return object(fields);
  if (kind === 'transformed') return object(fields).pipe(copy);
  if (kind === 'populated') return object(fields).or(type.instanceOf(Id));
  if (kind === 'array') return arktypeOf(inner).array();
  if (kind === 'record') return type({ '[string]': arktypeOf(inner) });
  if (kind === 'tuple') return type(['string', arktypeOf(inner)]);
  if (kind !== 'union') return LEAVES[kind][3];
  const own = object(other, { tag: by === 'tag' ? '"own"' : 'string', email: 'string' });
  const open = object(fields, { tag: type.unit(TAGS[by][0]) });
  return (by === 'check' ? own.narrow(isOwn) : own).or(open);
}

/** Pairs of a value with secrets, and what may be sent of it. */
export function valuesOf(plan) {
  const object = (fields, named = {}, secrets = {}) => {
    const requiredKeys = Object.keys(fields).filter((key) => !fields[key].isOptional);
    const pairs = fc.record(
      entries(fields, ([key, it]) => [key, valuesOf(it.plan)]),
      { requiredKeys },
    );
    return fc.tuple(pairs, fc.boolean()).map(([found, isModel]) => {
      const side = (at) => ({ ...entries(found, ([key, pair]) => [key, pair[at]]), ...named });
      const row = Object.freeze({ ...side(0), passwordHash: SECRET, ...secrets });
      return [isModel ? modelOf(row) : row, side(1)];
    });
  };
  const { kind, fields, other, inner, by } = plan;
  const within = (wrap) => valuesOf(inner).map((pair) => pair.map((it) => Object.freeze(wrap(it))));
  if (kind === 'object' || kind === 'transformed') return object(fields);
  if (kind === 'populated') return fc.oneof(object(fields), valuesOf({ kind: 'id' }));
  if (kind === 'array') return within((it) => [it, it]);
  if (kind === 'record') return within((it) => ({ key: it }));
  if (kind === 'tuple') return within((it) => ['a', it]);
  if (kind !== 'union') return LEAVES[kind][0].map((it) => [it, it]);
  return fc.oneof(
    object(fields, { tag: TAGS[by][0] }, { email: SECRET }),
    object(other, { tag: 'own', email: 'a@example.com' }),
  );
}

/** As an ORM makes it: the fields are getters on the class, and `toJSON` gives all of them. */
function modelOf(row) {
  class Model {
    toJSON() {
      return row;
    }
  }
  for (const key of Object.keys(row)) {
    Object.defineProperty(Model.prototype, key, { get: () => row[key] });
  }
  return Object.freeze(new Model());
}
