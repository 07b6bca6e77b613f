import type { IncomingHttpHeaders } from 'node:http';
import type { Fields } from '../../http/body/nest.js';
import { allows, fieldOf, objectsIn } from './shape-children.js';
import type { Shape } from './shape.js';

// A comma inside quotes is not a separator (RFC 9110, 5.6.1).
const LIST_ITEM = /(?:"[^"]*"|[^,])+/g;

/**
 * Returns a function that picks the headers that a schema names, using the schema's letter case.
 */
export function headerPicker(shape: Shape): (headers: IncomingHttpHeaders) => Fields {
  const objects = objectsIn(shape);
  const names = [...new Set(objects.flatMap(({ fields }) => [...fields.keys()]))].map((name) => {
    const field = fieldOf(objects, name) ?? [];
    const isList = allows(field, 'list') && !allows(field, 'string') && !allows(field, 'unknown');
    return { name, sent: name.toLowerCase(), isList };
  });
  const takesOthers = objects.some(({ others, patterns }) => others ?? patterns.length > 0);
  return (headers) => {
    const picked: Fields = takesOthers ? { ...headers } : {};
    if (takesOthers) for (const { sent } of names) delete picked[sent];
    for (const { name, sent, isList } of names) {
      if (!Object.hasOwn(headers, sent)) continue;
      const value = headers[sent];
      picked[name] = isList && typeof value === 'string' ? itemsOf(value) : value;
    }
    return picked;
  };
}

function itemsOf(header: string): string[] {
  return (header.match(LIST_ITEM) ?? []).map((item) => item.trim()).filter(Boolean);
}

/** The headers with case-insensitive lookup, for a schema whose keys Orion cannot read. */
export function caseInsensitiveHeaders(headers: IncomingHttpHeaders): Fields {
  const keyIn = (all: object, key: string | symbol): string | symbol =>
    typeof key === 'string' && Object.hasOwn(all, key.toLowerCase()) ? key.toLowerCase() : key;
  return new Proxy<Fields>(
    { ...headers },
    {
      get: (all, key): unknown => Reflect.get(all, keyIn(all, key)),
      has: (all, key) => keyIn(all, key) in all,
      getOwnPropertyDescriptor: (all, key) => Object.getOwnPropertyDescriptor(all, keyIn(all, key)),
    },
  );
}
