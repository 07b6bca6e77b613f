import { decodeParam } from '../http/path-encoding.js';
import { type Constraints, UNCONSTRAINED } from '../route/constraints/constraints.js';
import { isAtLeastAsStrict } from '../route/constraints/host.js';
import type { ParamConstraint } from '../route/constraints/param.js';
import type { Segment } from '../route/pattern.js';
import type { PathRules } from '../route/route.js';
import type { CompiledRoute } from './compiled-route.js';

/** Whether `earlier` is certain to match every request that `later` matches with these segments. */
export function shadows(
  earlier: CompiledRoute,
  later: CompiledRoute,
  segments: readonly Segment[],
  rules: PathRules,
): boolean {
  const { kind, pattern, constraints } = earlier.route;
  if (earlier.precheck || (later.route.kind === 'mount' && kind !== 'mount')) return false;
  if (!coversConstraints(constraints, later.route.constraints)) return false;
  if (earlier.takesExtension && !later.takesExtension) return false;
  if (
    earlier.shape === later.shape &&
    earlier.takesExtension === later.takesExtension &&
    sameParamRules(earlier, later)
  ) {
    return true;
  }
  // With optional groups, which param a constraint sees depends on the variant that matches first.
  if (constraints.params.length > 0 && !pattern.simple) return false;
  if (constraints.params.some(({ name }) => !pattern.params.includes(name))) return false;
  return pattern.variants.some((own) => coversPath(own, earlier, segments, later, rules));
}

/**
 * Whether a request that meets the constraints of `later` also meets those of `earlier`. Params are
 * checked separately.
 */
function coversConstraints(earlier: Constraints, later: Constraints): boolean {
  if (earlier === UNCONSTRAINED) return true;
  const within = <T>(a: readonly T[], b: readonly T[], key: (item: T) => unknown): boolean =>
    a.every((item) => b.some((other) => key(other) === key(item)));
  const mediaOf = ({ offers, formats }: Constraints): string =>
    JSON.stringify([offers, formats.map(({ description }) => description)]);
  return (
    isAtLeastAsStrict(later.hosts, earlier.hosts) &&
    within(earlier.custom, later.custom, (test) => test) &&
    within(earlier.contentTypes, later.contentTypes, ({ key }) => key) &&
    ((earlier.offers === undefined && earlier.formats.length === 0) ||
      mediaOf(earlier) === mediaOf(later))
  );
}

function sameParamRules(
  { route: earlier }: CompiledRoute,
  { route: later }: CompiledRoute,
): boolean {
  return earlier.constraints.params.every((own) => {
    const name = later.pattern.params[earlier.pattern.params.indexOf(own.name)] ?? own.name;
    return later.constraints.params.some((other) => other.name === name && implies(other, own));
  });
}

function implies(known: ParamConstraint, wanted: ParamConstraint): boolean {
  if (known.rule === wanted.rule) return true;
  return (
    typeof wanted.rule !== 'function' &&
    typeof known.rule !== 'function' &&
    String(known.rule) === String(wanted.rule) &&
    known.demand === wanted.demand
  );
}

function coversPath(
  own: readonly Segment[],
  earlier: CompiledRoute,
  segments: readonly Segment[],
  later: CompiledRoute,
  rules: PathRules,
): boolean {
  const isMount = earlier.route.kind === 'mount';
  if (isMount && earlier.route.path === '/') return true;
  for (const [at, mine] of own.entries()) {
    const theirs = segments[at];
    if (theirs === undefined) return false;
    if (mine.kind === 'glob') return at === own.length - 1 && !isEmpty(theirs);
    // A plain `/posts` does not match `/posts.json`, and a numeric id does not match `/7.json`.
    const dotted = later.takesExtension && !earlier.takesExtension && at === segments.length - 1;
    if (!coversSegment(mine, earlier, theirs, later, dotted, rules)) return false;
  }
  return isMount || own.length === segments.length;
}

function coversSegment(
  mine: Segment,
  earlier: CompiledRoute,
  theirs: Segment,
  later: CompiledRoute,
  dotted: boolean,
  { sensitive }: PathRules,
): boolean {
  if (mine.kind === 'literal') {
    if (theirs.kind !== 'literal' || dotted) return false;
    return sensitive
      ? mine.text === theirs.text
      : mine.text.toLowerCase() === theirs.text.toLowerCase();
  }
  if (
    mine.kind !== 'param' ||
    theirs.kind === 'glob' ||
    theirs.kind === 'wild' ||
    isEmpty(theirs)
  ) {
    return false;
  }
  const required = earlier.route.constraints.params.filter(({ name }) => name === mine.name);
  if (required.length === 0) return true;
  if (dotted) return false;
  if (theirs.kind === 'literal') {
    const value = decodeParam(theirs.text);
    const settled = sensitive && !(earlier.takesExtension && theirs.text.includes('.'));
    // A function may return a different result at request time, so it proves nothing.
    return (
      settled &&
      value !== undefined &&
      required.every(({ rule, test }) => typeof rule !== 'function' && test(value))
    );
  }
  const known = later.route.constraints.params.filter(
    ({ name }) => theirs.kind === 'param' && name === theirs.name,
  );
  return required.every((wanted) => known.some((constraint) => implies(constraint, wanted)));
}

function isEmpty(segment: Segment): boolean {
  return segment.kind === 'literal' && segment.text === '';
}
