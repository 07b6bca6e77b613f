import { isPlainObject } from '../base/objects.js';
import { OrionError, unknownName, wrongType } from '../base/orion-error.js';

/** An OpenAPI security scheme, such as `{ type: 'http', scheme: 'bearer' }`. */
export type SecurityScheme = {
  /** `'apiKey'`, `'http'`, `'mutualTLS'`, `'oauth2'` or `'openIdConnect'`. */
  type: string;
  [key: string]: unknown;
} & {};

/** The keys that each type of scheme requires. */
const SCHEME_KEYS = new Map([
  ['apiKey', ['name', 'in']],
  ['http', ['scheme']],
  ['mutualTLS', []],
  ['oauth2', ['flows']],
  ['openIdConnect', ['openIdConnectUrl']],
]);

export function checkSchemes(
  schemes: Readonly<Record<string, SecurityScheme>>,
  option: string,
): void {
  if (!isPlainObject(schemes)) {
    throw wrongType(option, 'an object that maps names to security schemes', schemes);
  }
  for (const [name, scheme] of Object.entries(schemes)) checkScheme(name, scheme);
}

function checkScheme(name: string, scheme: SecurityScheme): void {
  if (!/^[\w.-]+$/.test(name)) {
    throw wrongType("A security scheme's name", "of ASCII letters, digits, '.', '-' and '_'", name);
  }
  if (!isPlainObject(scheme) || typeof scheme.type !== 'string') {
    throw wrongType(`The security scheme '${name}'`, 'an object with a type', scheme);
  }
  const needed = SCHEME_KEYS.get(scheme.type);
  if (!needed) throw unknownName('type of security scheme', scheme.type, [...SCHEME_KEYS.keys()]);
  const missing = needed.find((key) => scheme[key] === undefined);
  if (missing) throw new OrionError(`The security scheme '${name}' needs the key '${missing}'.`);
}
