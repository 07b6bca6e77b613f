import type { StandardSchemaV1 } from '@standard-schema/spec';
import { OrionError, wrongType } from '../../base/orion-error.js';
import { ISSUE_CHARACTERS, ISSUE_COUNT } from '../../http/body/limits.js';
import type { Issue } from '../../http/validation-error.js';

const ISSUES_IN_MESSAGE = 5;

export function isSchema(given: unknown): given is StandardSchemaV1 {
  return typeof (given as Partial<StandardSchemaV1> | null)?.['~standard']?.validate === 'function';
}

export function checkSchema(given: unknown, name: string): void {
  if (given === undefined || isSchema(given)) return;
  throw new OrionError(`${name} must be a Standard Schema, such as z.object({ … }).`);
}

/** Checks that each of these options is a function, or is not given. */
export function checkHooks(definition: object, names: readonly string[]): void {
  for (const name of names) {
    const hook: unknown = Reflect.get(definition, name);
    if (hook !== undefined && typeof hook !== 'function') throw wrongType(name, 'a function', hook);
  }
}

export function issuesIn(part: string, issues: readonly StandardSchemaV1.Issue[]): Issue[] {
  return Array.from(issues, ({ path = [], message }) => ({
    in: part,
    path: Array.from(path, keyOf),
    message,
  }));
}

function keyOf(segment: PropertyKey | StandardSchemaV1.PathSegment): string | number {
  const key = typeof segment === 'object' ? segment.key : segment;
  return typeof key === 'number' ? key : String(key);
}

/** The first issue, and as many more as the limits allow. */
export function firstIssues(issues: readonly Issue[], most = ISSUE_COUNT): Issue[] {
  let size = 0;
  const end = issues.findIndex(({ path, message }, at) => {
    size += path.reduce((sum: number, key) => sum + String(key).length, message.length);
    return at === most || (at > 0 && size > ISSUE_CHARACTERS);
  });
  return issues.slice(0, end === -1 ? undefined : end);
}

export function summarize(issues: readonly Issue[]): string {
  const shown = firstIssues(issues, ISSUES_IN_MESSAGE).map(
    (it) => `${[it.in, ...it.path].join('.')}: ${it.message}`,
  );
  const more = issues.length - shown.length;
  return [...shown, ...(more > 0 ? [`and ${more} more`] : [])].join('; ');
}
