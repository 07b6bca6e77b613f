import type { StandardSchemaV1 } from '@standard-schema/spec';
import { OrionError } from '../../base/orion-error.js';

export interface Issue {
  readonly in: string;
  readonly path: readonly (string | number)[];
  readonly message: string;
}

const ISSUES_IN_MESSAGE = 5;

export function isSchema(given: unknown): given is StandardSchemaV1 {
  return typeof (given as Partial<StandardSchemaV1> | null)?.['~standard']?.validate === 'function';
}

export function checkSchema(given: unknown, name: string): void {
  if (given === undefined || isSchema(given)) return;
  throw new OrionError(`${name} must be a Standard Schema, such as z.object({ … }).`);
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

export function summarize(issues: readonly Issue[]): string {
  const shown = issues
    .slice(0, ISSUES_IN_MESSAGE)
    .map((it) => `${[it.in, ...it.path].join('.')}: ${it.message}`);
  const more = issues.length - shown.length;
  return [...shown, ...(more > 0 ? [`and ${more} more`] : [])].join('; ');
}
