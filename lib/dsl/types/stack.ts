import type { OneOrMany } from '../../base/objects.js';
import type { RouteContext } from '../../route/context.js';
import type { MiddlewareAfter, StateOf } from '../../route/middleware.js';
import type { Flat, PathParams } from '../../route/params.js';

export type Joined<Params, Path extends string, DefaultNames extends string> = Flat<
  Params & PathParams<Path> & Record<DefaultNames, string>
>;

export type Ctx<State, Context, Params, Path extends string, Names extends string> = RouteContext<
  Joined<Params, Path, Names>,
  State,
  Context
>;

export type Stack<C> = OneOrMany<MiddlewareAfter<C, StateOf<C>>>[];
