import type { HostRule } from '../route/constraints/host.js';
import { Mistake } from '../base/orion-error.js';
import { Source } from '../base/source-location.js';
import type { ResourceOptions, ScopeOptions } from './options.js';
import { isPlainObject } from '../base/objects.js';
import { Concerns } from './concerns.js';
import { Draft, type DraftSettings, runBlock } from './route-set.js';
import { middlewareOf } from './middleware.js';
import { declareResource, openCollection, openMember } from './resources.js';
import { openConstraint, openHost, openNamespace, openScope } from './scopes.js';
import { declareMount, declareRedirect, declareStatic } from './special-routes.js';
import { declareVerb, VERBS } from './verbs.js';

type Command = (source: Source, ...args: never[]) => void;

/**
 * Runs the app's block. Every block gets the same builder, which writes to the innermost open
 * one, so no route can slip out of a scope through an outer variable.
 */
export function drawRoutes(draw: unknown, settings: DraftSettings): Draft {
  const draft = new Draft(settings);
  const builder: Record<string, unknown> = {};
  let finished = false;

  for (const [name, command] of Object.entries(commandsFor(draft, builder))) {
    const method = (...args: never[]): object => {
      const source = new Source(method);
      try {
        if (finished) {
          throw new Mistake('orion() has returned. Declare every route inside its block.');
        }
        command(source, ...args);
      } catch (error) {
        throw error instanceof Mistake ? error.locate(callText(name, args[0]), source) : error;
      }
      return builder;
    };
    builder[name] = method;
  }

  try {
    draft.within({}, () => runBlock(draw, builder));
  } finally {
    finished = true;
  }
  return draft;
}

function commandsFor(draft: Draft, builder: object): Record<string, Command> {
  const concerns = new Concerns();
  const run = (block: unknown) => (): void => runBlock(block, builder);
  const verbs = [...VERBS, 'match' as const, 'ws' as const].map((verb): [string, Command] => [
    verb,
    (source, path: unknown, ...args: unknown[]) => declareVerb(draft, verb, path, args, source),
  ]);
  const resource =
    (single: boolean): Command =>
    (source, name: string, ...args: unknown[]) => {
      const [options, block] = optionsAndBlock<ResourceOptions>(args);
      declareResource(draft, { name, single, options, source }, run(block ?? (() => undefined)));
    };

  return {
    ...Object.fromEntries(verbs),
    root: (source, ...args: unknown[]) => declareVerb(draft, 'root', '', args, source),
    redirect: declareRedirect.bind(null, draft),
    mount: declareMount.bind(null, draft),
    static: declareStatic.bind(null, draft),
    use: (source, ...middleware: unknown[]) => {
      if (typeof middleware[0] === 'string') {
        throw new Mistake('use takes no path. Put it in a scope, or mount(middleware, { at }).');
      }
      draft.use(middlewareOf(middleware), source);
    },
    scope: (_, ...args: unknown[]) => {
      const hasPath = typeof args[0] !== 'function' && !isPlainObject(args[0]);
      const path = hasPath ? (args.shift() ?? '') : '';
      const [options, block] = optionsAndBlock<ScopeOptions>(args);
      openScope(draft, path, options, run(block));
    },
    namespace: (_, name: unknown, ...args: unknown[]) => {
      const [options, block] = optionsAndBlock<ScopeOptions>(args);
      openNamespace(draft, name, options, run(block));
    },
    host: (_, rule: HostRule, block: unknown) => openHost(draft, 'host', rule, run(block)),
    subdomain: (_, rule: HostRule, block: unknown) =>
      openHost(draft, 'subdomain', rule, run(block)),
    constraint: (_, test: unknown, block: unknown) => openConstraint(draft, test, run(block)),
    resources: resource(false),
    resource: resource(true),
    member: (_, block: unknown) => openMember(draft, run(block)),
    collection: (_, block: unknown) => openCollection(draft, run(block)),
    concern: (_, name: string, block: unknown) => concerns.define(name, run(block)),
    implements: (_, ...names: string[]) => names.flat().forEach((name) => concerns.run(name)),
  };
}

function optionsAndBlock<Options>(args: readonly unknown[]): [Options, unknown] {
  const [options = {}, block, ...extra] = typeof args[0] === 'function' ? [{}, ...args] : args;
  if (!isPlainObject(options) || extra.length > 0 || isPlainObject(block)) {
    throw new Mistake('After the name or path come the options, and then the block.');
  }
  return [options as Options, block];
}

function callText(name: string, first: unknown): string {
  return typeof first === 'string' ? `${name}('${first}')` : `${name}()`;
}
