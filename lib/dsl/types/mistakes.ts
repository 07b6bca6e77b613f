import type { Known, RouteContext } from '../../route/context.js';
import type { Middleware } from '../../route/middleware.js';
import type { AddedState, OrderMessage, OutOfOrder, WithState } from '../../route/state.js';
import type { RouteOptions } from '../options.js';
import type { Joined, Stack } from './stack.js';
import type { SocketTarget, TargetOf } from './targets.js';

/**
 * When no overload matches, the compiler reports only the last. This overload explains the mistake.
 */
export interface WithMistakes<State, Context, Params, Self, Extra, Kind> {
  /** Declares a route: the path, the middleware in order, the handler, and then the options. */
  <Path extends string, const List extends readonly unknown[]>(
    path: Path,
    ...stack: Explained<List, State, Context, Joined<Params, Path, never>, Extra, Kind>
  ): Self;
}

/**
 * Keeps the type of each valid argument. An invalid argument gets the expected type or a message.
 */
type Explained<List extends readonly unknown[], State, Context, Params, Extra, Kind> = {
  [At in keyof List]: List[At] extends infer Item
    ? Item extends string | Middleware<never> | SocketTarget<never> | readonly unknown[]
      ? OrItself<
          | OrderMessage<OutOfOrder<State, UpTo<List, At>>>
          | Problem<
              Item,
              Params,
              WithState<State, AddedState<Before<List, At>>>,
              Context,
              IsTarget<List, At> extends true ? Kind : 'middleware'
            >,
          List[At]
        >
      : At extends LastOf<List>
        ? RouteOptions<
            TargetOf<Kind, RouteContext<Params, WithState<State, AddedState<List>>, Context>>
          > &
            Extra
        : 'The options come last'
    : List[At];
};

type OrItself<Message, Item> = [Message] extends [never] ? Item : Message;

type Problem<Item, Params, State, Context, Role> = Item extends (
  Role extends 'middleware'
    ? Stack<RouteContext<Params, never, Context>>[number]
    : TargetOf<Role, RouteContext<Params, State, Context>>
)
  ? never
  : Item extends (ctx: infer Wanted, ...rest: never[]) => unknown
    ? OrItself<
        | `The route has no param '${Lacking<Wanted, 'params', Params>}'`
        | `No middleware before this provides ctx.state.${Lacking<Wanted, 'state', State>}`,
        Unsuitable<Role>
      >
    : Unsuitable<Role>;

type Unsuitable<Role> = Role extends 'middleware'
  ? 'This is not middleware for the route'
  : Role extends 'ws'
    ? 'A ws route takes a channel, or a function of (socket, ctx)'
    : 'This is not a handler for the route';

/** The keys that a handler requires in one field of its `ctx`, and that are not in `Present`. */
type Lacking<Wanted, Field extends string, Present> =
  Wanted extends Record<Field, infer Keys>
    ? {
        [Key in keyof Known<Keys>]-?: Known<Present> extends Pick<Known<Keys>, Key> ? never : Key;
      }[keyof Known<Keys>] &
        string
    : never;

type Before<List, At> = List extends readonly [...infer Rest, unknown]
  ? `${Rest['length']}` extends At
    ? Rest
    : Before<Rest, At>
  : [];

type UpTo<List, At extends keyof List> = [...Before<List, At>, List[At]];

type LastOf<List> = List extends readonly [...infer Rest, unknown] ? `${Rest['length']}` : never;

/** The target is the last argument, or the last before options that name no target. */
type IsTarget<List, At> = List extends readonly [...infer Rest, infer Last]
  ? Last extends
      string | Middleware<never> | SocketTarget<never> | { to: unknown } | { action: string }
    ? At extends LastOf<List>
      ? true
      : false
    : At extends LastOf<Rest>
      ? true
      : false
  : false;
