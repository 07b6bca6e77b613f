import { isIdentifier } from '../base/strings.js';
import { signatureOf } from '../helpers/arguments.js';
import type { NamedRoutes } from '../helpers/named-routes.js';
import { formatsOf, mainRoute } from '../helpers/same-name-routes.js';
import type { CompiledRoute } from '../matching/compiled-route.js';
import { verbsOf } from '../route/route.js';

export const EXTRAS = `/** Any other key goes into the query string. */
type Extras = { anchor?: string; query?: object; toParam?: never; [key: string]: unknown };`;

const PREAMBLE = `// Written by \`orion types\`. Run that again when the routes change.
/* eslint-disable */
// prettier-ignore
import type { ParamValue } from 'koa-orion';

// prettier-ignore
${EXTRAS}
`;

// These words are valid names for a route param, but not for a function's parameter.
const RESERVED = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false
  finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield
  await arguments eval options`.split(/\s+/),
);

/** A `.d.ts` that makes each helper's name and params exact. */
export function declarationsOf(namedRoutes: NamedRoutes): string {
  const members = [...namedRoutes.byName()].flatMap(([name, compiledRoutes]) => {
    const comment = commentOf(compiledRoutes);
    return ['Path', 'Url'].flatMap((suffix) =>
      signaturesOf(compiledRoutes).flatMap((signature) => [
        comment,
        `${key(name + suffix)}(this: void, ${signature}): string;`,
      ]),
    );
  });
  for (const name of namedRoutes.directs.keys()) {
    members.push(`${key(`${name}Url`)}(this: void, ...values: readonly unknown[]): string;`);
  }
  // An interface without members would leave the helpers loosely typed.
  const body = (members.length > 0 ? members : ['_none?: never;'])
    .map((line) => `      ${line}\n`)
    .join('');
  return `${PREAMBLE}
// prettier-ignore
declare global {
  namespace KoaOrion {
    interface Helpers {
${body}    }
  }
}
`;
}

/** The doc comment of a helper, with its methods and its path. */
export function commentOf(compiledRoutes: readonly CompiledRoute[]): string {
  const verbs = [...new Set(compiledRoutes.flatMap(({ route }) => verbsOf(route).split('|')))].join(
    '|',
  );
  return `/** \`${verbs} ${mainRoute(compiledRoutes).route.path.replaceAll('*/', '*\\/')}\` */`;
}

/**
 * One signature for each possible number of positional values. The other values are passed by name.
 */
export function signaturesOf(compiledRoutes: readonly CompiledRoute[]): string[] {
  const { route } = mainRoute(compiledRoutes);
  const { required, positional, named, unkept } = signatureOf(route);
  const usual = required.filter((name) => unkept.includes(name));
  const needed = usual.filter((name) => route.defaults?.[name] === undefined);
  const format = named.includes('format') ? undefined : formatField(compiledRoutes);
  const typeOf = (name: string): string =>
    route.keep.includes(name) ? 'ParamValue | null' : 'ParamValue';
  const counts = Array.from({ length: positional.length + 1 }, (_, count) => count).filter(
    (count) => count >= required.length || count <= unkept.length,
  );
  // An editor shows the first signature, so the usual call comes first.
  return [usual.length, ...counts.filter((count) => count !== usual.length)].map((count) => {
    const given = (count < required.length ? unkept : positional).slice(0, count);
    const fields = [
      ...named
        .filter((name) => !given.includes(name))
        .map((name) => `${key(name)}${needed.includes(name) ? '' : '?'}: ${typeOf(name)}`),
      ...(format ? [format] : []),
    ];
    const optional = fields.every((field) => /^[^:]*\?:/.test(field));
    const options = `options${optional ? '?' : ''}: ${fields.length > 0 ? `{ ${fields.join('; ')} } & ` : ''}Extras`;
    return [...given.map((name, at) => `${parameter(name, at)}: ${typeOf(name)}`), options].join(
      ', ',
    );
  });
}

function formatField(compiledRoutes: readonly CompiledRoute[]): string | undefined {
  const takers = compiledRoutes.filter(({ takesExtension }) => takesExtension);
  if (takers.length === 0) return undefined;
  const isOpen = ({ route: { constraints } }: CompiledRoute): boolean =>
    constraints.formats.some(({ open }) => open) ||
    (constraints.offers ?? []).some(({ format }) => !format);
  const names = [...new Set(takers.flatMap(formatsOf))].map((name) => `'${name}'`);
  const own = mainRoute(compiledRoutes);
  const mustChoose = own.route.constraints.formats.length > 0 && formatsOf(own).length !== 1;
  return `format${mustChoose ? '' : '?'}: ${takers.some(isOpen) || names.length === 0 ? 'string' : names.join(' | ')}`;
}

function key(name: string): string {
  return isIdentifier(name) ? name : JSON.stringify(name);
}

function parameter(name: string, at: number): string {
  return isIdentifier(name) && !RESERVED.has(name) ? name : `_${at + 1}`;
}
