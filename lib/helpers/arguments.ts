import { paramsOf } from '../route/pattern.js';
import { hostParamsOf, type Route } from '../route/route.js';
import { type Signature, signatureFrom } from './core/arguments.js';

export function signatureOf({ pattern, constraints, keep }: Route): Signature {
  const required = paramsOf(pattern.tokens.filter(({ type }) => type !== 'group'));
  const optional = pattern.params.filter((name) => !required.includes(name));
  return signatureFrom(required, optional, hostParamsOf(constraints), keep);
}
