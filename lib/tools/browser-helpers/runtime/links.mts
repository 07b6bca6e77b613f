import { type HelperCall, readArguments, signatureFrom } from '../../../helpers/core/arguments.js';
import { type LinkRoute, pathFor, withPrefix } from '../../../helpers/core/link.js';
import {
  formatOrigin,
  type LinkHost,
  originFor,
  readOrigin,
} from '../../../helpers/core/origin.js';
import type { PathWriter } from '../../../helpers/core/spelling.js';
import { BadArgument } from '../../../helpers/core/values.js';
import { exec, extensionIn, isTakenBy, read, takes } from './read.mjs';
import { configure, naming, urlOptionsFor } from './settings.mjs';
import type { HostRule, Route, Writer } from './types.mjs';

export { configure };

// Turns the data in the generated module into what `helpers/core/` takes.

const warned = new Set<string>();

export function pathTo(name: string, route: Route, args: readonly unknown[]): string {
  return linkTo(name, route, args, () => '');
}

export function urlTo(name: string, route: Route, args: readonly unknown[]): string {
  return linkTo(name, route, args, ({ params }) => {
    const { location } = globalThis as { location?: { origin: string } };
    const urlOptions = urlOptionsFor(route);
    const start = urlOptions.origin ?? readOrigin(route.origin ?? location?.origin);
    const hosts = (route.hosts ?? []).map(linkHostOf);
    const origin = originFor(hosts, params, { ...urlOptions, origin: start });
    if (origin) return formatOrigin(origin, route.websocket ? 'ws' : 'http');
    throw new BadArgument('needs an origin outside a page. Use configure({ origin }).');
  });
}

function linkTo(
  name: string,
  route: Route,
  args: readonly unknown[],
  originOf: (call: HelperCall) => string,
): string {
  return naming(name, () => {
    const linkRoute = linkRouteOf(route);
    const call = readArguments(args, linkRoute.signature, route.formats !== undefined);
    if (call.ambiguity !== undefined && !warned.has(name)) {
      warned.add(name);
      console.warn(`${name}() ${call.ambiguity}`);
    }
    const origin = originOf(call);
    const urlOptions = urlOptionsFor(route);
    return origin + withPrefix(urlOptions.prefix, pathFor(linkRoute, call, urlOptions)) + call.tail;
  });
}

function linkRouteOf(route: Route): LinkRoute {
  const { required = [], optional = [], hostParams = [], keep = [], checks = [] } = route;
  return {
    signature: signatureFrom(required, optional, hostParams, keep),
    keep,
    defaults: route.defaults,
    checks: checks.map((check) => ({ ...check, test: (value) => !!exec(check.test, value) })),
    format: route.format,
    formatChoice: route.formatChoice,
    writerFor(format) {
      const taker =
        format === undefined ? route : route.formats?.find((it) => takes(it.extensions, format));
      return taker && pathWriterOf(taker.writer);
    },
  };
}

function pathWriterOf({ tokens, names = [], reader, rivals = [], twins = [] }: Writer): PathWriter {
  return {
    tokens,
    names,
    isPlain: () => reader === undefined,
    read: (path) => reader && read(reader, path),
    isTaken(path, format) {
      if (format === undefined && twins.some((twin) => extensionIn(path, twin))) return true;
      const takers = rivals.filter((rival) => isTakenBy(rival, path));
      return takers.length > 0 && (takers.some(({ unsure }) => !unsure) || 'perhaps');
    },
  };
}

function linkHostOf(rule: HostRule): LinkHost {
  const { part, templates = [], params = [], names = [], namesWithPort = [] } = rule;
  const fits = (name: string, port: string): boolean =>
    names.some((it) => it.test(name)) || namesWithPort.some((it) => it.test(`${name}:${port}`));
  return { part, templates, params, match: (name, port) => (fits(name, port) ? {} : undefined) };
}
