import type { DefaultContext } from 'koa';
import type { OneOrMany } from './base/objects.js';
import { checkKeys, checkStrings, wrongType } from './base/orion-error.js';
import { MethodOverride, type MethodOverrideOptions } from './dispatch/method-override.js';
import { construct, type CreateController } from './dsl/actions.js';
import type { RouteSetOptions } from './dsl/route-set.js';
import { type Origin, parseOrigin } from './helpers/origin.js';
import { Signer } from './helpers/signer.js';
import type { AppState, RouteContext } from './route/context.js';
import type { ErrorFormatOption } from './route/error-format.js';
import type { AnyParams } from './route/params.js';

/** The second argument of `orion()`. */
export interface OrionOptions<State = AppState, Context = DefaultContext> {
  /**
   * The controllers by name. Resources and targets such as `'users#create'` are looked up here.
   *
   * @example orion(draw, { controllers: { users: UsersController } });
   */
  controllers?: object;
  /**
   * Creates the controller for a request, for dependency injection. The default is `new
   * Class(ctx)`.
   *
   * @example orion(draw, { controllers, createController: (Class, ctx) => new Class(ctx, db) });
   */
  createController?: (
    Class: new (...args: unknown[]) => object,
    ctx: RouteContext<AnyParams, State, Context>,
  ) => object;
  /** A path to put in front of every route, such as `'/api'`. By default there is none. */
  prefix?: string;
  /**
   * Whether paths are case-sensitive. The default is `true`, so `/Posts` does not match `/posts`.
   */
  sensitive?: boolean;
  /** Whether a trailing slash matters. The default is `false`, so `/posts/` matches `/posts`. */
  strict?: boolean;
  /**
   * Lets a POST request ask to be routed as another method. By default Orion reads the
   * `X-HTTP-Method-Override` header. `false` turns this off.
   *
   * @example orion(draw, { methodOverride: { param: true } }); // also reads `_method` in forms
   */
  methodOverride?: boolean | MethodOverrideOptions;
  /**
   * The origin that `…Url` helpers use. By default they use the request's `Host` header, which the
   * client controls.
   *
   * @example orion(draw, { origin: 'https://example.com' });
   */
  origin?: string | URL;
  /**
   * How many labels your domain has, for helpers outside a request. The default is 2.
   * Give the same value as Koa's `app.subdomainOffset`.
   *
   * @example orion(draw, { origin: 'https://example.co.uk', subdomainOffset: 3 });
   */
  subdomainOffset?: number;
  /**
   * The secrets for signed routes, each at least 32 bytes long. The first key signs new links, and
   * every key can verify a link.
   *
   * @example orion(draw, { keys: [newKey, oldKey] });
   */
  keys?: OneOrMany<string | Uint8Array>;
  /**
   * Makes `orion()` throw if a route is unprotected. Each route must then have a guard with
   * `security`, be `signed`, or be marked `public`. The default is `false`.
   */
  requireGuards?: boolean;
  /** How `renderErrors()` writes errors as JSON: `'json'`, `'problem'` or `{ schema, body }`. */
  errorFormat?: ErrorFormatOption;
  /**
   * Receives the router's warnings, such as an unreachable route. The default is
   * `process.emitWarning`.
   *
   * @example orion(draw, { onWarning: (warning) => logger.warn(warning.message) });
   */
  onWarning?: (warning: Error) => void;
}

const OPTIONS = [
  'controllers',
  'createController',
  'prefix',
  'sensitive',
  'strict',
  'methodOverride',
  'origin',
  'subdomainOffset',
  'keys',
  'requireGuards',
  'errorFormat',
  'onWarning',
];

/** The options of `orion()`, checked and with their defaults. */
export interface Settings extends RouteSetOptions {
  readonly origin: Origin | undefined;
  readonly subdomainOffset: number | undefined;
  readonly requireGuards: boolean;
  readonly override: MethodOverride;
  readonly onWarning: (warning: Error) => void;
}

export function settingsOf(options: OrionOptions): Settings {
  checkKeys(options, OPTIONS);
  const {
    controllers,
    prefix = '',
    sensitive = true,
    strict = false,
    methodOverride = true,
    requireGuards = false,
  } = options;
  checkStrings({ prefix });
  if (typeof requireGuards !== 'boolean') {
    throw wrongType('requireGuards', 'true or false', requireGuards);
  }
  const onWarning = options.onWarning ?? ((warning) => process.emitWarning(warning));
  if (typeof onWarning !== 'function') throw wrongType('onWarning', 'a function', onWarning);
  return {
    controllers,
    createController: (options.createController ?? construct) as CreateController,
    prefix,
    sensitive,
    strict,
    origin: options.origin === undefined ? undefined : parseOrigin(options.origin),
    subdomainOffset: offsetOf(options.subdomainOffset),
    override: new MethodOverride(methodOverride),
    signer: new Signer(options.keys, { sensitive, strict }),
    requireGuards,
    errorFormat: options.errorFormat,
    onWarning,
  };
}

function offsetOf(given: number | undefined): number | undefined {
  if (given === undefined || (Number.isInteger(given) && given >= 0)) return given;
  throw wrongType('subdomainOffset', 'a whole number, such as 3 for example.co.uk', given);
}
