import { inspect } from 'node:util';
import { OrionError } from './orion-error.js';

const SIZE = /^\+?(\d+(?:\.\d+)?|\.\d+)\s*([a-z]*)$/;
const UNITS = [
  /^(?:b|bytes?)?$/,
  /^(?:ki?b?|(?:kilo|kibi)bytes?)$/,
  /^(?:mi?b?|(?:mega|mebi)bytes?)$/,
  /^(?:gi?b?|(?:giga|gibi)bytes?)$/,
  /^(?:ti?b?|(?:tera|tebi)bytes?)$/,
  /^(?:pi?b?|(?:peta|pebi)bytes?)$/,
];

/**
 * The bytes in a size option, which is a number or a text such as `'10mb'`, `'10M'` or `'1.5 GiB'`.
 * Each unit is 1,024 of the unit before it, as in nginx and Express.
 */
export function sizeOf(given: unknown, optionName: string): number {
  const size = typeof given === 'string' ? parse(given) : given;
  if (typeof size === 'number' && size >= 1) return size;
  throw new OrionError(
    `${optionName} is a number of bytes, or a size such as '100kb'. Got ${inspect(given)}.`,
  );
}

function parse(text: string): number | undefined {
  const [, number, unit = ''] = SIZE.exec(text.trim().toLowerCase()) ?? [];
  const power = UNITS.findIndex((it) => it.test(unit));
  return number && power !== -1 ? Math.floor(Number(number) * 1024 ** power) : undefined;
}
