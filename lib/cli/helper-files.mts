import { helperContextOf } from '../helpers/bind-helpers.js';
import type { Matcher } from '../matching/matcher.js';
import { exported, statementsOf } from '../tools/browser-helpers/module.mjs';
import type { Helper } from '../tools/browser-helpers/select.mjs';
import { commentOf, EXTRAS, signaturesOf } from './declarations.js';

const SHARED_TYPES = [
  'export type ParamValue = string | number | bigint | { toParam(): string | number | bigint };',
  EXTRAS,
  `/** What the server would know from the request. */
export interface Settings {
  /** Where \`…Url\` starts. The default is the router's \`origin\` option, or else the page's. */
  origin?: string | undefined;
  /** What the router is mounted under, such as \`'/blog'\`. */
  prefix?: string | undefined;
  /** The page's own params, for those that a scope keeps or a host captures. */
  params?: { readonly [name: string]: ParamValue | null | undefined } | undefined;
  /** How many labels the domain has. The default is the router's option, or else 2. */
  subdomainOffset?: number | undefined;
}`,
  `/** Changes the settings that are given, for every helper of this module. */
export function configure(settings: Settings): void;`,
  // Without this line, a declaration file exports everything that it declares.
  'export {};',
];

/** `bound` is the router's own `helpers`, which know its `origin` and `subdomainOffset` options. */
export function moduleOf(helpers: readonly Helper[], matcher: Matcher, bound: unknown): string[] {
  return statementsOf(helpers, matcher, helperContextOf(bound));
}

export function typesOf(helpers: readonly Helper[]): string[] {
  const functions = helpers.flatMap(({ name, sameName }, at) =>
    exported(name, at, (local) =>
      signaturesOf(sameName).map((it) => `declare function ${local}(${it}): string;`),
    ).map((statement) => `${commentOf(sameName)}\n${statement}`),
  );
  return [...SHARED_TYPES, ...functions];
}
