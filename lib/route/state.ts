import type { Known } from './context.js';

/** The state that a middleware's type declares, without the index signature of Koa's default. */
type DeclaredBy<Item> = Item extends readonly (infer Inner)[]
  ? DeclaredBy<Inner>
  : Item extends (ctx: infer Ctx, ...rest: never[]) => unknown
    ? Ctx extends { state: infer State }
      ? (state: Known<State>) => void
      : never
    : Item extends new () => infer Instance
      ? DeclaredBy<Instance>
      : Item extends { call: infer Call }
        ? DeclaredBy<Call>
        : never;

/** The combined state that an array of middleware declares. */
export type AddedState<List> = [DeclaredBy<List>] extends [(state: infer All) => void]
  ? All
  : unknown;

/** `Widened` if the middleware adds to `State`, and otherwise `Self`. */
export type IfWidened<State, List, Widened, Self> =
  keyof AddedState<List> extends keyof Known<State>
    ? State extends AddedState<List>
      ? Self
      : Widened
    : Widened;

/** `State`, plus the state that a middleware declares. */
// `Added` is `never` while the compiler is typing a generic wrapper such as `wrap((ctx) => …)`.
export type WithState<State, Added> = [Added] extends [never]
  ? State
  : keyof Known<Added> extends keyof Known<State>
    ? State extends Known<Added>
      ? State
      : State & Known<Added>
    : State & Known<Added>;

/** The keys that `Item` needs and `State` lacks. */
type Lacking<State, Item> = Item extends (ctx: never, next: never, earlier?: infer Needs) => unknown
  ? Known<State> extends Needs
    ? never
    : {
        [Key in keyof Needs]: Known<State> extends Pick<Needs, Key> ? never : Key;
      }[keyof Needs] &
        string
  : never;

/** The first keys that a guard in the list needs and no earlier middleware provides. */
export type OutOfOrder<State, List> = List extends readonly [infer First, ...infer Rest]
  ? [OutOfOrder<State, First>] extends [never]
    ? OutOfOrder<State & AddedState<First>, Rest>
    : OutOfOrder<State, First>
  : List extends readonly (infer Item)[]
    ? Lacking<State & AddedState<Item>, Item>
    : Lacking<State, List>;

export type OrderMessage<Key extends string> =
  `This guard needs ctx.state.${Key}. Put its guard earlier in this call, or in a chained use().`;

/** The type of `this` for a method that takes middleware: anything, or the compiler's message. */
export type InOrder<State, List> = [OutOfOrder<State, List>] extends [never]
  ? unknown
  : OrderMessage<OutOfOrder<State, List>>;
