import { listOf, type OneOrMany } from '../base/objects.js';
import {
  checkKeys,
  checkStrings,
  OrionError,
  unknownName,
  wrongType,
} from '../base/orion-error.js';
import { constrain, CONSTRAINT_OPTIONS } from '../route/constraints/constraints.js';
import { parsePattern } from '../route/pattern.js';
import { hostParamsOf, type Route } from '../route/route.js';
import { annotate, ANNOTATION_OPTIONS } from './annotations.js';
import type { BlockOptions } from './options.js';
import type { Scope } from './scope.js';

/** The options that scopes and resources share. */
export const BLOCK_OPTIONS = [
  'module',
  'pathNames',
  'defaults',
  ...CONSTRAINT_OPTIONS,
  ...ANNOTATION_OPTIONS,
];

/** The settings that the routes in a block inherit from its options. */
export function inheritedOptions(
  outer: Scope,
  options: BlockOptions,
): Pick<Scope, 'folder' | 'pathNames' | 'defaults' | 'constraints' | 'annotations'> {
  const { module = '', pathNames = {}, defaults } = options;
  checkKeys(pathNames, ['new', 'edit'], 'path name');
  checkStrings({ module, 'pathNames.new': pathNames.new, 'pathNames.edit': pathNames.edit });
  if (defaults && (typeof defaults !== 'object' || Array.isArray(defaults))) {
    throw wrongType('defaults', 'an object', defaults);
  }
  return {
    folder: [...(module.startsWith('/') ? [] : outer.folder), ...module.split('/').filter(Boolean)],
    pathNames: {
      new: pathNames.new ?? outer.pathNames.new,
      edit: pathNames.edit ?? outer.pathNames.edit,
    },
    defaults: defaults ? { ...outer.defaults, ...defaults } : outer.defaults,
    constraints: constrain(outer.constraints, options),
    annotations: annotate(outer.annotations, options),
  };
}

/** Throws if a block constrains a param that none of its routes has. */
export function checkConstrained(
  options: BlockOptions,
  routes: readonly Route[],
  ...known: string[]
): void {
  if (options.constraints === undefined || routes.length === 0) return;
  const params = routes.flatMap(({ pattern, constraints }) => [
    ...pattern.params,
    ...hostParamsOf(constraints),
  ]);
  checkConstraintNames(options, [...new Set([...known, ...params])]);
}

// Keys that Rails accepts in `constraints`, and what to write in Orion.
const RAILS_CONSTRAINTS = new Map([
  ['format', "Write the option format: 'json'."],
  ['subdomain', 'Write subdomain(name, block).'],
  ['host', 'Write host(name, block).'],
]);

export function checkConstraintNames(
  { constraints }: BlockOptions,
  params: readonly string[],
): void {
  const unknown = constraints && Object.keys(constraints).find((name) => !params.includes(name));
  if (!unknown) return;
  const hint = RAILS_CONSTRAINTS.get(unknown) ?? unknownName('param', unknown, params).message;
  throw new OrionError(`There is a constraint on a param that is not there. ${hint}`);
}

/** The params that helpers take from the current request. Each must be in the scope's path. */
export function keptParams(
  outer: Scope,
  path: string,
  keep: OneOrMany<string> | undefined,
): readonly string[] {
  if (keep === undefined) return outer.keep;
  const { params } = parsePattern(path);
  const unknown = listOf(keep).filter((name) => !params.includes(name));
  if (unknown.length > 0) throw unknownName('param to keep', unknown[0], params);
  return [...new Set([...outer.keep, ...listOf(keep)])];
}
