import { IncomingMessage, ServerResponse } from 'node:http';
import type { Express } from 'express';
import { lazy } from '../../base/memoize.js';

/**
 * A view that is never found. Express's own view class throws if there is no engine, even when
 * `render` has a callback.
 */
class NoView {
  readonly root = '(none: under Koa, res.render needs a whole Express app)';
}

/**
 * An Express app, if Express is installed. Middleware that uses only Node's API works without it.
 */
const installedExpress = lazy((): Express | undefined => {
  try {
    return (require('express') as () => Express)().set('view', NoView);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
});

/** Adds `res.json`, `req.get` and the rest of Express's API, if Express is installed. */
export function addExpressMethods(req: object, res: object): void {
  const express = installedExpress();
  if (!express) return;
  extend(req, express.request, IncomingMessage.prototype);
  extend(res, express.response, ServerResponse.prototype);
}

/** `express-session` calls this private method of an HTTP/1 response, which HTTP/2 lacks. */
export function addImplicitHeader(res: ServerResponse): void {
  if ('_implicitHeader' in res) return;
  Object.assign(res, {
    _implicitHeader(this: ServerResponse): void {
      if (!this.headersSent) this.writeHead(this.statusCode);
    },
  });
}

const extended = new WeakMap<object, object>();

/**
 * Express's prototypes inherit from Node's HTTP/1 classes. An object of any other class, as in
 * HTTP/2 or a Lambda adapter, must keep its own methods and get only those that Express adds.
 */
function extend(target: object, express: object, http1: object): void {
  const base = Object.getPrototypeOf(target) as object;
  if (base === http1) return void Object.setPrototypeOf(target, express);
  const prototype = extended.get(base) ?? forwardingTo(express, http1, base);
  extended.set(base, prototype);
  Object.setPrototypeOf(target, prototype);
}

/** Looks each member up when it is used, so a later patch of Express applies here too. */
function forwardingTo(express: object, http1: object, base: object): object {
  const prototype = Object.create(base) as object;
  for (let layer = express; layer !== http1; layer = Object.getPrototypeOf(layer) as object) {
    for (const name of Object.getOwnPropertyNames(layer)) {
      Object.defineProperty(prototype, name, {
        configurable: true,
        get(this: object): unknown {
          return Reflect.get(express, name, this);
        },
        set(this: object, value: unknown) {
          const field = { value, configurable: true, enumerable: true, writable: true };
          Object.defineProperty(this, name, field);
        },
      });
    }
  }
  return prototype;
}
