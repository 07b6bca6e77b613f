import { BadArgument, type Call, isRoutable, readArguments, unusableValue } from './arguments.mjs';
import { formatOrigin, moveToHost, type Origin, parseOrigin } from './origin.mjs';
import { takes } from './read.mjs';
import { naming, settings } from './settings.mjs';
import type { Route, Writer } from './types.mjs';
import { failedCheck, write } from './write.mjs';

export function pathTo(name: string, route: Route, args: readonly unknown[]): string {
  return naming(name, () => pathOf(route, readArguments(route, args)));
}

export function urlTo(name: string, route: Route, args: readonly unknown[]): string {
  return naming(name, () => {
    const call = readArguments(route, args);
    const origin = originOf(route, call);
    return formatOrigin(origin, route.websocket ? 'ws' : 'http') + pathOf(route, call);
  });
}

function originOf(route: Route, { params }: Call): Origin {
  const label = (name: string): string => {
    const value = params[name] ?? settings.params?.[name];
    if (value === undefined) throw new BadArgument(`needs ${name}, for the host.`);
    if (!/^[\w-]+$/.test(value)) throw unusableValue(name, value);
    return value.toLowerCase();
  };
  const { location } = globalThis as { location?: { origin: string } };
  const nowhere: Origin = { secure: false, hostname: '', port: '', path: '' };
  let origin = settings.origin ?? parseOrigin(route.origin ?? location?.origin) ?? nowhere;
  for (const host of route.hosts ?? []) {
    if (host.part === 'subdomain' && origin === nowhere) break;
    origin = moveToHost(origin, host, settings.subdomainOffset ?? 2, params, label);
  }
  if (origin !== nowhere) return origin;
  throw new BadArgument('needs an origin outside a page. Use configure({ origin }).');
}

function pathOf(route: Route, { params, dropped, format = route.format, tail }: Call): string {
  const { required = [], optional = [], keep = [], defaults = {}, checks, formatChoice } = route;
  for (const name of keep) {
    const value = settings.params?.[name];
    if (value === undefined || dropped.includes(name) || !isRoutable(value)) continue;
    const own = checks?.filter((check) => check.name === name);
    if (!failedCheck(own, { [name]: value })) params[name] ??= value;
  }
  for (const name of required) {
    if (Object.hasOwn(defaults, name)) params[name] ??= defaults[name];
    if (params[name] === undefined) throw new BadArgument(`needs ${name}.`);
  }
  const failed = failedCheck(checks, params);
  if (failed) {
    const { name, demand } = failed;
    throw new BadArgument(`was given a value that its route refuses: ${name} must ${demand}.`);
  }
  if (format === undefined && formatChoice) {
    throw new BadArgument(`needs a format: ${formatChoice}.`);
  }
  const path = write(writerFor(route, format), params, format);
  if (!/^\/(?!\/)/.test(path)) {
    const missing = optional.filter((name) => params[name] === undefined).join(' or ');
    throw new BadArgument(
      `needs ${missing || 'another path'}: ${JSON.stringify(path)} would lead to another site. ` +
        "An optional segment takes its slash with it, as in '{/:locale}/:slug'.",
    );
  }
  const { prefix = '' } = settings;
  return (path === '/' ? prefix || path : prefix + path) + tail;
}

function writerFor({ writer, formats }: Route, format: string | undefined): Writer {
  if (format === undefined) return writer;
  const taker = formats?.find(({ extensions }) => takes(extensions, format));
  if (taker === undefined || !/^[\w+.-]+$/.test(format)) throw unusableValue('format', format);
  return taker.writer;
}
