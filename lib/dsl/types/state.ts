import type { Known } from '../../route/context.js';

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

/** All that a list of middleware declares. */
export type AddedState<List> = [DeclaredBy<List>] extends [(state: infer All) => void]
  ? All
  : unknown;

/** `Self`, unless the list declares something that `State` does not. */
export type IfWidened<State, List, Widened, Self> =
  keyof AddedState<List> extends keyof Known<State>
    ? State extends AddedState<List>
      ? Self
      : Widened
    : Widened;
