import { readFileSync } from 'node:fs';

export type Row = readonly [method: string, path: string];

export interface Probe {
  readonly method: string;
  readonly url: string;
  /** The body, which identifies the route that ran and the param that it got. */
  readonly expected: string;
  readonly headers?: Readonly<Record<string, string>>;
}

const PARENTS = ['users', 'orgs', 'projects', 'teams', 'shops', 'invoices', 'articles', 'events'];
const CHILDREN = ['comments', 'members', 'labels', 'hooks'];

/** Reads a file of `[method, path]` pairs. Without a file, it generates the 200 routes of a REST API. */
export function baseTable(file?: string): Row[] {
  if (file !== undefined) return JSON.parse(readFileSync(file, 'utf8')) as Row[];
  const crud = (path: string, id: string): Row[] => [
    ['GET', path],
    ['POST', path],
    ...['GET', 'PUT', 'DELETE'].map((method): Row => [method, `${path}/:${id}`]),
  ];
  return PARENTS.flatMap((parent) => [
    ...crud(`/${parent}`, 'owner'),
    ...CHILDREN.flatMap((child) => crud(`/${parent}/:owner/${child}`, 'id')),
  ]);
}

export function copies(rows: readonly Row[], count: number): Row[] {
  if (count === 1) return [...rows];
  return Array.from({ length: count }, (_, copy) =>
    rows.map(([method, path]): Row => [method, `/v${copy}${path}`]),
  ).flat();
}

export function lastParam(path: string): string | undefined {
  return /.*:(\w+)/.exec(path)?.[1];
}

/** The request with this serial number. Requests visit the routes in a scattered order, with new params. */
export function probeOf(rows: readonly Row[], serial: number): Probe {
  const at = (serial * 7919) % rows.length;
  const [method, path] = rows[at] as Row;
  const value = `x${serial.toString(36)}`;
  return {
    method,
    url: path.replace(/:\w+/g, value),
    expected: `${at}:${path.includes(':') ? value : ''}`,
  };
}
