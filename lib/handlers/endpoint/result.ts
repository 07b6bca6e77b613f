import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { EventsResponse } from '../events/events.js';
import type { Reply } from '../response/reply.js';
import type { Rendering } from '../views/view.js';

/** One schema, or a schema for each status. `null` stands for no body. */
export type Returns = StandardSchemaV1 | Readonly<Record<number, StandardSchemaV1 | null>>;

/** The values that an output schema accepts. */
export type Sent<Schema> = Schema extends StandardSchemaV1
  ? WithViews<StandardSchemaV1.InferInput<Schema>>
  : undefined | void | null;

/** A view can replace any object or array. Readonly arrays are accepted too. */
type WithViews<T> = T extends Date | Blob
  ? T
  : T extends object
    ? Rendering | ChildrenWithViews<T>
    : T;

/**
 * Arrays are handled separately, because mapping a recursive array type, as in `z.json()`, never
 * ends.
 */
type ChildrenWithViews<T> = T extends readonly (infer Item)[]
  ? Item[] extends T
    ? readonly WithViews<Item>[]
    : { readonly [Key in keyof T]: WithViews<T[Key]> }
  : { readonly [Key in keyof T]: WithViews<T[Key]> };

/** A redirect needs no schema. */
type Redirect = Reply<301 | 302 | 303 | 304 | 307 | 308, undefined>;

/** The schema for a value without `reply`: that of the `status` option, or else of the lowest status. */
type PlainSchema<Declared, Usual> = Declared[keyof Declared &
  ([Usual] extends [never] ? Lowest<keyof Declared> : Usual)];

type Lowest<Statuses, Order = [200, 201, 202, 203, 204]> = Order extends [
  infer First,
  ...infer Rest,
]
  ? First extends Statuses
    ? First
    : Lowest<Statuses, Rest>
  : Statuses;

/** What `call` may return, after any promise has resolved. */
export type Allowed<Declared, Emits, Usual> = Declared extends StandardSchemaV1
  ? Sent<Declared> | Reply<number, Sent<Declared>> | Redirect | Reply<204, undefined>
  : Declared extends object
    ? | Sent<PlainSchema<Declared, Usual>>
      | {
          [Status in keyof Declared]: Reply<Status & number, Sent<Declared[Status]>>;
        }[keyof Declared]
      | Redirect
    : Emits extends StandardSchemaV1
      ? EventsResponse<Sent<Emits>> | Reply<204, undefined> | Redirect
      : unknown;

/**
 * `Result` if it is allowed, and otherwise a message for the compiler to print. The compiler's own
 * message needs fifteen lines to reach a nested field inside a promise.
 */
export type Checked<Result, Declared, Emits, Usual> =
  unknown extends Allowed<Declared, Emits, Usual>
    ? Result
    : [Awaited<Result>] extends [Allowed<Declared, Emits, Usual>]
      ? Result
      : Mistake<Exclude<Awaited<Result>, Allowed<Declared, Emits, Usual>>, Declared, Emits, Usual>;

type Mistake<Wrong, Declared, Emits, Usual> = Declared extends object
  ? Wrong extends Reply<infer Status, infer Body>
    ? Declared extends StandardSchemaV1
      ? Mismatch<Body, Declared, 'returns'>
      : Status extends keyof Declared
        ? Mismatch<Body, Declared[Status], `returns[${Status}]`>
        : `returns has no status ${Status}`
    : Mismatch<
        Wrong,
        Declared extends StandardSchemaV1 ? Declared : PlainSchema<Declared, Usual>,
        'returns'
      >
  : Wrong extends EventsResponse<infer Data>
    ? Mismatch<Data, Emits, 'emits'>
    : 'An endpoint with emits must return events(…)';

type Mismatch<
  Value,
  Schema,
  Option extends string,
> = `${PathTo<Value, Exclude<Sent<Schema>, Rendering>, 'result'>} does not fit the schema in ${Option}`;

/** The path to a field that is wrong or missing, followed for up to six levels. */
type PathTo<Value, Wanted, Path extends string, Depth extends 0[] = []> = Value extends
  Wanted | Rendering
  ? never
  : Depth['length'] extends 6
    ? Path
    : OrElse<
        Value extends readonly (infer Item)[]
          ? Wanted extends readonly (infer WantedItem)[]
            ? PathTo<Item, WantedItem, `${Path}[]`, [...Depth, 0]>
            : never
          : Value extends object
            ? FieldOf<
                Value,
                Exclude<Extract<Wanted, object>, Rendering | readonly unknown[]>,
                Path,
                [...Depth, 0]
              >
            : never,
        Path
      >;

type FieldOf<Value, Wanted, Path extends string, Depth extends 0[]> = [Wanted] extends [never]
  ? never
  : {
      [Key in keyof Wanted & string]: PathTo<
        Key extends keyof Value ? Value[Key] : undefined,
        Wanted[Key],
        `${Path}.${Key}`,
        Depth
      >;
    }[keyof Wanted & string];

type OrElse<Found, Otherwise> = [Found] extends [never] ? Otherwise : Found & string;
