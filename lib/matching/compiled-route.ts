import { METHODS } from 'node:http';
import { pathToRegexp, TokenData } from 'path-to-regexp';
import { type Constraints, UNCONSTRAINED } from '../route/constraints/constraints.js';
import type { Params } from '../route/fill.js';
import { shapeOf } from '../route/pattern.js';
import {
  type PathRules,
  type Precheck,
  type Route,
  takesEveryMethod,
  takesExtension,
} from '../route/route.js';
import { type ParamSlot, sliceParams, slotsOf } from './param-slots.js';
import { captureParams } from './read-path.js';

/** The pseudo-method that websocket upgrades are matched with. */
export const WEBSOCKET = 'WEBSOCKET';

const UPGRADES = [WEBSOCKET];
const ALL_BUT_HEAD = METHODS.filter((method) => method !== 'HEAD');
const MOUNTED = [...ALL_BUT_HEAD, WEBSOCKET];

/**
 * A route that is prepared for matching. The fields that every request reads are copied here,
 * because in a large table each extra object lookup is a CPU cache miss.
 */
export class CompiledRoute {
  /** HEAD is left out if GET is present, to distinguish a `head` route from a GET route. */
  readonly methods: readonly string[];
  /** Whether the route matches every path that the index finds it for, with no further checks. */
  readonly unconditional: boolean;
  readonly slots: ParamSlot | undefined;
  readonly path: string;
  readonly isSigned: boolean;
  readonly meta: Route['meta'];
  readonly errorFormat: Route['errorFormat'];
  readonly helper: string | undefined;
  readonly basePath: Route['basePath'];
  readonly precheck: Precheck | undefined;
  readonly order: number;
  readonly takesExtension: boolean;
  private readonly simple: boolean;
  private cachedShape: string | undefined = undefined;
  private cachedRegExp: ReturnType<typeof pathToRegexp> | undefined = undefined;

  constructor(
    readonly route: Route,
    private readonly rules: PathRules,
  ) {
    const { pattern, kind, constraints, defaults } = route;
    this.methods = methodsOf(route);
    this.simple = pattern.simple && kind !== 'mount';
    this.unconditional = this.simple && isCheckedByIndex(constraints) && defaults === undefined;
    this.slots = this.simple ? slotsOf(pattern.tokens) : undefined;
    this.path = route.path;
    this.isSigned = route.signed !== undefined;
    this.meta = route.meta;
    this.errorFormat = route.errorFormat;
    this.helper = route.helper;
    this.basePath = route.basePath;
    this.precheck = route.target.precheck;
    this.order = route.order;
    this.takesExtension = takesExtension(route);
  }

  get shape(): string {
    return (this.cachedShape ??= shapeOf(this.route.pattern.tokens));
  }

  /** The undecoded params of a path that the index found this route for. */
  captureFound(path: string): Params | undefined {
    return this.simple ? sliceParams(path, this.slots) : this.capture(path);
  }

  /** The undecoded params of any path, by the RegExp that `@koa/router` would use. */
  capture(path: string): Params | undefined {
    const { regexp, keys } = (this.cachedRegExp ??= regExpOf(this.route, this.rules));
    return captureParams(regexp, keys, this.path.startsWith('{'), path);
  }
}

/**
 * Whether `earlier` gets a HEAD request or an upgrade before `later`, which is a `head` or
 * websocket route. Such routes normally win wherever they are declared. The exception is an earlier
 * `match` for every method, which may be a guard. With the same pattern, it counts as a page
 * instead.
 */
export function guards(earlier: CompiledRoute, later: CompiledRoute): boolean {
  return (
    takesEveryMethod(earlier.route) && earlier.order < later.order && earlier.shape !== later.shape
  );
}

export function regExpOf(
  { kind, pattern }: Route,
  { sensitive, strict }: PathRules,
): ReturnType<typeof pathToRegexp> {
  const end = kind !== 'mount';
  // A folder's URL ends in a slash.
  const trailing = end && (!strict || kind === 'static');
  return pathToRegexp(new TokenData([...pattern.tokens]), { sensitive, end, trailing });
}

/** Whether there is no constraint, or only a literal host that the index has already checked. */
function isCheckedByIndex(constraints: Constraints): boolean {
  if (constraints === UNCONSTRAINED) return true;
  const { hosts, offers, ...lists } = constraints;
  const byNameAlone = hosts.every(
    ({ literals, templates }) => literals && templates.every(({ port }) => port === ''),
  );
  return (
    hosts.length <= 1 &&
    byNameAlone &&
    !offers &&
    Object.values(lists).every(({ length }) => length === 0)
  );
}

function methodsOf({ kind, methods }: Route): readonly string[] {
  if (kind === 'websocket') return UPGRADES;
  if (methods === METHODS) return kind === 'mount' ? MOUNTED : ALL_BUT_HEAD;
  const getServesHead = methods.includes('GET') && methods.includes('HEAD');
  return getServesHead ? methods.filter((method) => method !== 'HEAD') : methods;
}
