import { hasMethod, isPlainObject } from '../../base/objects.js';

/** Arrays repeat their key, objects nest in brackets, and `null` and `undefined` drop out. */
export function queryPairs(key: string, value: unknown): string[] {
  if (value === null || value === undefined) return [];
  if (hasMethod(value, 'toParam')) return queryPairs(key, value.toParam());
  if (Array.isArray(value)) {
    return value.flatMap((item, at) => queryPairs(isNested(item) ? `${key}[${at}]` : key, item));
  }
  if (isPlainObject(value)) {
    return Object.entries(value).flatMap(([name, item]) => queryPairs(`${key}[${name}]`, item));
  }
  const text = isDate(value) ? value.toISOString() : String(value);
  return [`${encodeText(key)}=${encodeText(text)}`];
}

export function encodeText(text: string): string {
  return encodeURIComponent(text.toWellFormed());
}

/** Not `instanceof`, because the date may come from another frame or realm. */
function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

function isNested(value: unknown): boolean {
  return Array.isArray(value) || (isPlainObject(value) && !hasMethod(value, 'toParam'));
}
