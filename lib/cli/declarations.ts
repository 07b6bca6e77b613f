import { isIdentifier } from '../base/strings.js';
import { signatureOf } from '../helpers/arguments.js';
import type { NamedRoutes } from '../helpers/named-routes.js';
import { formatsOf, mainRoute } from '../helpers/url-helper.js';
import type { CompiledRoute } from '../matching/compiled-route.js';
import { verbsOf } from '../route/route.js';

const PREAMBLE = `// Written by \`orion types\`. Run that again when the routes change.
/* eslint-disable */
// prettier-ignore
import type { ParamValue } from 'koa-orion';

// prettier-ignore
/** Any other key goes into the query string. */
type Extras = { anchor?: string; query?: object; toParam?: never; [key: string]: unknown };
`;

// Words that can name a param, but not a function's parameter.
const RESERVED = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false
  finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield
  await arguments eval options`.split(/\s+/),
);

/** A `.d.ts` that makes each helper's name and params exact. */
export function declarationsOf(namedRoutes: NamedRoutes): string {
  const members = [...namedRoutes.byName()].flatMap(([name, compiledRoutes]) => {
    const verbs = [
      ...new Set(compiledRoutes.flatMap(({ route }) => verbsOf(route).split('|'))),
    ].join('|');
    const comment = `/** \`${verbs} ${mainRoute(compiledRoutes).route.path.replaceAll('*/', '*\\/')}\` */`;
    return ['Path', 'Url'].flatMap((suffix) =>
      signaturesOf(compiledRoutes).flatMap((signature) => [
        comment,
        `${key(name + suffix)}(this: void, ${signature}): string;`,
      ]),
    );
  });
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

/** One for each number of values that may come by position, the rest coming by name. */
function signaturesOf(compiledRoutes: readonly CompiledRoute[]): string[] {
  const { route } = mainRoute(compiledRoutes);
  const { required, positional, named } = signatureOf(route);
  const needed = required.filter((name) => route.defaults?.[name] === undefined);
  const format = named.includes('format') ? undefined : formatField(compiledRoutes);
  const counts = Array.from({ length: positional.length + 1 }, (_, count) => count);
  // An editor shows the first, so the usual way to call goes there.
  return [required.length, ...counts.filter((count) => count !== required.length)].map((count) => {
    const rest = named.slice(count);
    const fields = [
      ...rest.map((name) => `${key(name)}${needed.includes(name) ? '' : '?'}: ParamValue`),
      ...(format ? [format] : []),
    ];
    const optional = fields.every((field) => /^[^:]*\?:/.test(field));
    const options = `options${optional ? '?' : ''}: ${fields.length > 0 ? `{ ${fields.join('; ')} } & ` : ''}Extras`;
    return [
      ...positional.slice(0, count).map((name, at) => `${parameter(name, at)}: ParamValue`),
      options,
    ].join(', ');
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
