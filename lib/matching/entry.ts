import type { Layer } from '@koa/router';
import { UNCONSTRAINED } from '../constraints/constraints.js';
import type { Params } from '../route/fill.js';
import { shapeOf } from '../route/pattern.js';
import { type Route, takesExtension } from '../route/route.js';

/** The stand-in for a method under which websocket upgrades are matched. */
export const WEBSOCKET = 'WEBSOCKET';

/** A route with its `@koa/router` layer, ready to be matched. */
export class Entry {
  readonly route: Route;
  readonly layer: Layer;
  readonly order: number;
  /** Without HEAD where there is GET, so that a `head` route can be told from one that stands in. */
  readonly methods: readonly string[];
  readonly takesExtension: boolean;
  /** Whatever path the index finds it for, it fits. */
  readonly unconditional: boolean;
  /** For a simple pattern, how much literal text stands before each param. */
  readonly #gaps: readonly number[] | undefined;
  readonly #names: readonly string[];
  #shape: string | undefined;

  constructor(route: Route, layer: Layer) {
    const { pattern, kind } = route;
    this.route = route;
    this.layer = layer;
    this.order = route.order;
    this.methods = methodsOf(route);
    this.takesExtension = takesExtension(route);
    this.#names = pattern.params;
    this.#gaps = pattern.simple && kind !== 'mount' ? gapsOf(route) : undefined;
    this.unconditional = this.#gaps !== undefined && route.constraints === UNCONSTRAINED;
  }

  get shape(): string {
    return (this.#shape ??= shapeOf(this.route.pattern.tokens));
  }

  /** The undecoded params of a path that the index found this entry for. */
  captureFound(path: string): Params | undefined {
    const gaps = this.#gaps;
    if (gaps === undefined) return this.capture(path);
    const params: Params = {};
    let end = 0;
    for (let at = 0; at < gaps.length; at++) {
      const start = end + (gaps[at] as number);
      end = path.indexOf('/', start);
      params[this.#names[at] as string] = end === -1 ? path.slice(start) : path.slice(start, end);
    }
    return params;
  }

  /** The undecoded params of any path, by the layer's own pattern. */
  capture(path: string): Params | undefined {
    const { regexp, paramNames } = this.layer;
    // With all its parts left out, `{/:locale}` is the root.
    const found = regexp.exec(path) ?? (path === '/' ? regexp.exec('') : null);
    if (found === null) return undefined;
    const params: Params = {};
    if (this.#names.length === 0) return params;
    for (const [at, { name }] of paramNames.entries()) {
      const value = found[at + 1];
      if (value !== undefined) params[name] = value;
    }
    return params;
  }
}

function methodsOf({ kind, methods }: Route): readonly string[] {
  if (kind === 'websocket') return [WEBSOCKET];
  if (methods.length === 1 || !methods.includes('GET')) return methods;
  const served = methods.filter((method) => method !== 'HEAD');
  return kind === 'mount' ? [...served, WEBSOCKET] : served;
}

function gapsOf({ pattern }: Route): number[] {
  return pattern.tokens
    .slice(0, pattern.params.length * 2)
    .filter((token) => token.type === 'text')
    .map(({ value }) => value.length);
}
