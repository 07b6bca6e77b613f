import { isPlainObject, listOf, type OneOrMany } from '../../base/objects.js';
import { OrionError } from '../../base/orion-error.js';
import type { MediaType } from '../../http/media-type.js';
import { describeOffer, narrowOffers } from './accept.js';
import { type ContentTypeConstraint, contentTypeConstraint } from './content-type.js';
import type { CustomConstraint } from './custom.js';
import { type FormatConstraint, formatConstraint, type FormatRule } from './format.js';
import type { HostConstraint } from './host.js';
import { type ParamConstraint, paramConstraint, type ParamRule } from './param.js';

/** Options that match a request by its URL extension or its media types. */
export interface MediaOptions {
  /**
   * The extension that the URL must end in.
   *
   * @example app.get('report', report, { format: ['csv', 'pdf'] }); // matches /report.csv
   */
  format?: FormatRule;
  /**
   * The types that the route can respond with: media types, or short names such as `'json'`. If the
   * `Accept` header allows none of them and no other route matches, the response is 406.
   *
   * @example app.get('posts', listPosts, { accept: ['json', 'html'] });
   */
  accept?: OneOrMany<string>;
  /**
   * The types that a request body may have. If the body has another type and no other route
   * matches, the response is 415.
   *
   * @example app.post('posts', createPost, { contentType: 'json' });
   */
  contentType?: OneOrMany<string>;
  /** Sets both `accept` and `contentType`. */
  type?: OneOrMany<string>;
}

/** Options that limit which requests a route or scope matches. */
export interface ConstraintOptions extends MediaOptions {
  /**
   * A rule for each param. If a param does not meet its rule, the route does not match.
   *
   * @example app.get('posts/:id', showPost, { constraints: { id: /\d+/ } });
   */
  constraints?: Readonly<Record<string, ParamRule>>;
}

export const MEDIA_OPTIONS = ['format', 'accept', 'contentType', 'type'] as const;
export const CONSTRAINT_OPTIONS = ['constraints', ...MEDIA_OPTIONS] as const;

/** All the constraints of a route, including those of its scopes. */
export interface Constraints {
  readonly hosts: readonly HostConstraint[];
  readonly params: readonly ParamConstraint[];
  readonly formats: readonly FormatConstraint[];
  readonly custom: readonly CustomConstraint[];
  readonly contentTypes: readonly ContentTypeConstraint[];
  readonly offers: readonly MediaType[] | undefined;
}

export const UNCONSTRAINED: Constraints = Object.freeze({
  hosts: [],
  params: [],
  formats: [],
  custom: [],
  contentTypes: [],
  offers: undefined,
});

export function constrain(outer: Constraints, options: ConstraintOptions): Constraints {
  if (CONSTRAINT_OPTIONS.every((key) => options[key] === undefined)) return outer;
  const { constraints = {}, format, accept, contentType, type } = options;
  if (!isPlainObject(constraints)) {
    throw new OrionError(
      'constraints must be an object that maps param names to rules. To test the whole request, use constraint(test, block).',
    );
  }
  const rules = Object.entries(constraints).map(([name, rule]) => paramConstraint(name, rule));
  return {
    ...outer,
    params: [...outer.params, ...rules],
    formats: format === undefined ? outer.formats : [...outer.formats, formatConstraint(format)],
    contentTypes: [
      ...outer.contentTypes,
      ...typeLists(type, contentType).map(contentTypeConstraint),
    ],
    offers: typeLists(type, accept).reduce(narrowOffers, outer.offers),
  };
}

function typeLists(...options: (OneOrMany<string> | undefined)[]): (readonly string[])[] {
  const lists = options.filter((option) => option !== undefined).map(listOf);
  if (lists.some((list) => list.length === 0)) {
    throw new OrionError('Name at least one media type.');
  }
  return lists;
}

export function describeConstraints(constraints: Constraints): string[] {
  const { hosts, params, formats, custom, contentTypes, offers } = constraints;
  return [
    ...hosts.map(({ part, description }) => `${part} ${description}`),
    ...params.map(({ name, demand }) => `${name} ${demand.replace(/^\w+ /, '')}`),
    ...formats.map(({ description }) => `format ${description}`),
    ...(offers ? [`accept ${offers.map(describeOffer).join(' or ')}`] : []),
    ...contentTypes.map(({ types }) => `body ${types.join(' or ')}`),
    ...custom.map(({ description }) => description),
  ];
}
