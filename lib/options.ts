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

export interface OrionOptions<State = AppState, Context = DefaultContext> {
  /** Where `'users#create'` is looked up. */
  controllers?: object;
  /** Makes a request's controller, for dependency injection. The default is `new Class(ctx)`. */
  createController?: (
    Class: new (...args: unknown[]) => object,
    ctx: RouteContext<AnyParams, State, Context>,
  ) => object;
  /** A path in front of every route. */
  prefix?: string;
  /** Whether letter case matters in paths. It does by default. */
  sensitive?: boolean;
  /** Whether a trailing slash matters. It does not by default. */
  strict?: boolean;
  /** By default a POST may name another method in `X-HTTP-Method-Override`. */
  methodOverride?: boolean | MethodOverrideOptions;
  /** The origin for `…Url` helpers, so that they need not trust `Host`. */
  origin?: string | URL;
  /**
   * How many labels your domain has, for helpers outside a request. The default is 2.
   * Give the same value as Koa's `app.subdomainOffset`.
   *
   * @example orion(draw, { origin: 'https://example.co.uk', subdomainOffset: 3 });
   */
  subdomainOffset?: number;
  /** For signed routes: secrets of 32 bytes or more. The first signs, and all verify. */
  keys?: OneOrMany<string | Uint8Array>;
  /** Makes `orion()` throw unless every route has a guard with `security`, is `signed` or is `public`. */
  requireGuards?: boolean;
  /** How `renderErrors()` writes errors as JSON: `'json'`, `'problem'` or `{ schema, body }`. */
  errorFormat?: ErrorFormatOption;
  /** Gets each start-up warning. The default is `process.emitWarning`. */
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
  if (typeof requireGuards !== 'boolean')
    throw wrongType('requireGuards', 'true or false', requireGuards);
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
