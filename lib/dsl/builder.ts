import { lazy } from '../base/memoize.js';
import { isPlainObject } from '../base/objects.js';
import { OrionError } from '../base/orion-error.js';
import { SourceLocation } from '../base/source-location.js';
import type { HostRule } from '../route/constraints/host.js';
import { Concerns } from './concerns.js';
import { declareDirect } from './direct.js';
import { declareOn } from './member.js';
import { middlewareOf } from './middleware.js';
import type { MountOptions, RedirectOptions, ResourceOptions, ScopeOptions } from './options.js';
import { declareResource } from './resources.js';
import { RouteSet, type RouteSetOptions, runBlock } from './route-set.js';
import { openConstraint, openHost, openNamespace, openScope } from './scopes.js';
import { declareStatic } from './static-route.js';
import { declareVerb, VERBS } from './verbs.js';

const specialRoutes = lazy(
  () => require('./special-routes.js') as typeof import('./special-routes.js'),
);

type Command = (source: SourceLocation, ...args: never[]) => void;

/** Methods of `@koa/router` that the builder does not have, and what to write instead. */
const KOA_ROUTER_METHODS = {
  del: 'delete(path, target)',
  all: 'match(path, target)',
  param: "use((ctx, next) => load(ctx.params.id, ctx, next)) in scope(':id', block)",
  prefix: 'scope(path, block), or the prefix option of orion()',
};

/**
 * Runs the app's block. All blocks share one builder, which adds routes to the innermost running
 * block. A route therefore cannot bypass its scope by using an outer block's variable.
 */
export function drawRoutes(draw: unknown, settings: RouteSetOptions): RouteSet {
  const routeSet = new RouteSet(settings);
  const builder: Record<string, unknown> = {};
  let finished = false;

  for (const [name, command] of Object.entries(commandsFor(routeSet, builder))) {
    const method = (...args: never[]): object => {
      const source = new SourceLocation(method);
      try {
        if (finished) {
          throw new OrionError('orion() has returned. Declare every route inside its block.');
        }
        command(source, ...args);
      } catch (error) {
        throw error instanceof OrionError ? error.locate(callText(name, args[0]), source) : error;
      }
      return builder;
    };
    builder[name] = method;
  }

  try {
    routeSet.within({}, () => runBlock(draw, builder));
  } finally {
    finished = true;
  }
  return routeSet;
}

function commandsFor(routeSet: RouteSet, builder: object): Record<string, Command> {
  const concerns = new Concerns();
  const run = (block: unknown) => (): void => runBlock(block, builder);
  const verbs = [...VERBS, 'match' as const, 'ws' as const].map((verb): [string, Command] => [
    verb,
    (source, path: unknown, ...args: unknown[]) => declareVerb(routeSet, verb, path, args, source),
  ]);
  const resource =
    (single: boolean): Command =>
    (source, name: string, ...args: unknown[]) => {
      const [options, block] = optionsAndBlock<ResourceOptions>(args);
      declareResource(routeSet, { name, single, options, source }, run(block ?? (() => undefined)));
    };

  return {
    ...Object.fromEntries(verbs),
    ...Object.fromEntries(
      Object.entries(KOA_ROUTER_METHODS).map(([name, hint]) => [name, refuse(hint)]),
    ),
    root: (source, ...args: unknown[]) => declareVerb(routeSet, 'root', '', args, source),
    redirect: (source, path: unknown, to: unknown, options?: RedirectOptions) =>
      specialRoutes().declareRedirect(routeSet, source, path, to, options),
    direct: declareDirect.bind(null, routeSet),
    mount: (source, mounted: unknown, options?: MountOptions) =>
      specialRoutes().declareMount(routeSet, source, mounted, options),
    static: declareStatic.bind(null, routeSet),
    use: (source, ...middleware: unknown[]) => {
      if (typeof middleware[0] === 'string') {
        throw new OrionError('use takes no path. Put it in a scope, or mount(middleware, { at }).');
      }
      routeSet.use(middlewareOf(middleware, routeSet.instances), source);
    },
    scope: (_, ...args: unknown[]) => {
      const hasPath = typeof args[0] !== 'function' && !isPlainObject(args[0]);
      const path = hasPath ? (args.shift() ?? '') : '';
      const [options, block] = optionsAndBlock<ScopeOptions>(args);
      openScope(routeSet, path, options, run(block));
    },
    namespace: (_, name: unknown, ...args: unknown[]) => {
      const [options, block] = optionsAndBlock<ScopeOptions>(args);
      openNamespace(routeSet, name, options, run(block));
    },
    host: (_, rule: HostRule, block: unknown) => openHost(routeSet, 'host', rule, run(block)),
    subdomain: (_, rule: HostRule, block: unknown) =>
      openHost(routeSet, 'subdomain', rule, run(block)),
    constraint: (_, test: unknown, block: unknown) => openConstraint(routeSet, test, run(block)),
    resources: resource(false),
    resource: resource(true),
    member: (_, block: unknown) => declareOn(routeSet, 'member', run(block)),
    collection: (_, block: unknown) => declareOn(routeSet, 'collection', run(block)),
    concern: (_, name: string, block: unknown) => concerns.define(name, run(block)),
    implements: (_, ...names: string[]) => names.flat().forEach((name) => concerns.run(name)),
  };
}

function refuse(hint: string): Command {
  return () => {
    throw new OrionError(`That is a method of @koa/router. Write ${hint}.`);
  };
}

function optionsAndBlock<Options>(args: readonly unknown[]): [Options, unknown] {
  const [options = {}, block, ...extra] = typeof args[0] === 'function' ? [{}, ...args] : args;
  if (!isPlainObject(options) || extra.length > 0 || isPlainObject(block)) {
    throw new OrionError('After the name or path come the options, and then the block.');
  }
  return [options as Options, block];
}

function callText(name: string, first: unknown): string {
  return typeof first === 'string' ? `${name}('${first}')` : `${name}()`;
}
