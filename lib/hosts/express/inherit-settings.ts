import type { Application, Request } from 'express';

/** The request properties that depend on an app's settings, with the values from the outer app. */
export interface InheritedValues {
  readonly ip: string | undefined;
  readonly ips: string[];
  readonly protocol: string;
  readonly host: string;
  readonly hostname: string;
  readonly subdomains: string[];
  readonly query: object;
}

type Name = keyof InheritedValues;
type QueryParser = (text: string) => object;

const NAMES: Name[] = ['ip', 'ips', 'protocol', 'host', 'hostname', 'subdomains', 'query'];

/**
 * Makes the request's properties return the values of `outer`. This also applies inside an Express
 * app that was never mounted and so inherits no settings, unless that app has set its own. Returns
 * a function that undoes the change.
 */
export function inheritSettings(req: Request, outer: InheritedValues): () => void {
  const outerApp = req.app;
  const ownQuery = queryReader(req);
  const read = (name: Name): unknown => {
    if (req.app !== outerApp) {
      if (name === 'query') return ownQuery();
      if (hasOwnSetting(req, name)) return Reflect.get(Object.getPrototypeOf(req), name, req);
    }
    // Express 4, which has `param()`, leaves the port out.
    return name === 'host' && 'param' in req ? outer.hostname : outer[name];
  };
  const names = NAMES.filter((name) => !Object.hasOwn(req, name));
  for (const name of names) {
    Object.defineProperty(req, name, {
      configurable: true,
      enumerable: true,
      get: () => read(name),
      set: (value: unknown) => Object.defineProperty(req, name, { value, writable: true }),
    });
  }
  return () => names.forEach((name) => Reflect.deleteProperty(req, name));
}

function hasOwnSetting({ app }: Request, name: Name): boolean {
  if (name === 'subdomains' && app.get('subdomain offset') !== 2) return true;
  return hasSetTrust(app);
}

function hasSetTrust(app: Application & { parent?: Application }): boolean {
  // Express's own mark on an app that would take this setting from its parent.
  const inherits = app.get('@@symbol:trust_proxy_default') === true;
  return !inherits || (app.parent !== undefined && hasSetTrust(app.parent));
}

/**
 * Parses the query with the current app's parser. The result is cached, because middleware changes
 * it in place.
 */
function queryReader(req: Request): () => object {
  let last: { parse: QueryParser | undefined; text: string; query: object } | undefined;
  return () => {
    const parse = req.app.get('query parser fn') as QueryParser | undefined;
    const text = /^[^?#]*\?([^#]*)/.exec(req.url)?.[1] ?? '';
    if (last?.text !== text || last.parse !== parse) {
      last = { parse, text, query: parse?.(text) ?? {} };
    }
    return last.query;
  };
}
