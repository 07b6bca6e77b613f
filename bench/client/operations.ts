// The API that every contender declares: resources with five operations and their own schemas.

export const OPERATIONS_EACH = 5;
const RESOURCES_CALLED = 10;
export const CALLS = RESOURCES_CALLED * OPERATIONS_EACH;

export type Operation = 'index' | 'show' | 'create' | 'update' | 'destroy';

/** The values of one call, as source code. */
export interface Input {
  readonly id?: string;
  readonly query?: string;
  readonly json?: string;
}

export interface FrontEnd {
  /** Imports and creates the client for these resources. */
  readonly setUp: (resources: readonly string[]) => string;
  /** An expression, on one line, that gives the data of a successful call. */
  readonly call: (resource: string, operation: Operation, input: Input) => string;
}

export const resourcesFor = (operations: number): string[] =>
  Array.from({ length: operations / OPERATIONS_EACH }, (_, at) => `things${at}`);

export const lines = (resources: readonly string[], write: (resource: string) => string): string =>
  resources.map(write).join('\n');

/** One field is named after the resource, so that no two resources have the same type. */
export const schemasOf = (resource: string): string => `import { z } from 'zod';
const Id = z.object({ id: z.string() });
const Search = z.object({ q: z.string(), sort: z.enum(['new', 'top']).optional() });
const Fields = z.object({ title: z.string(), ${resource}Rank: z.number(), tags: z.array(z.string()) });
const Item = z.object({
  id: z.string(),
  title: z.string(),
  ${resource}Rank: z.number(),
  author: z.object({ id: z.number(), name: z.string() }),
  tags: z.array(z.string()),
});
const Page = z.object({ items: z.array(Item), total: z.number() });
const item: z.output<typeof Item> = {
  id: '1', title: 'Hi', ${resource}Rank: 1, author: { id: 1, name: 'Ada' }, tags: [],
};
`;

// A plain assignment would accept a type that has collapsed to `any` or `never`. This does not.
const EXACTLY = `type IsAny<T> = 0 extends 1 & T ? true : false;
type Same<A, B> = IsAny<A> extends true ? false : [A, B] extends [B, A] ? true : false;
declare function exactly<Want>(): <Got>(value: Got, same: Same<Got, Want>) => void;`;

/** A front end that calls each operation of ten resources. It compiles only if their types are right. */
export function frontEndFor(all: readonly string[], { setUp, call }: FrontEnd): string {
  const step = all.length / RESOURCES_CALLED;
  const resources = all.filter((_, at) => at % step === 0);
  const uses = lines(resources, (resource) => {
    const fields = (rank: string): string =>
      `{ title: 'Hi', ${resource}Rank: ${rank}, tags: ['a'] }`;
    const [id, json, rank] = ["'7'", fields('1'), `${resource}Rank`];
    const data = (operation: Operation, input: Input): string =>
      `(${call(resource, operation, input)})`;
    return `export async function ${resource}Page() {
      exactly<number>()(${data('index', { query: "{ q: 'a', sort: 'top' }" })}.items[0].${rank}, true);
      exactly<string>()(${data('show', { id })}.author.name, true);
      exactly<number>()(${data('create', { json })}.${rank}, true);
      exactly<string[]>()(${data('update', { id, json })}.tags, true);
      exactly<string>()(${data('destroy', { id })}.id, true);
      // @ts-expect-error The rank must be a number.
      ${data('create', { json: fields("'1'") })};
    }`;
  });
  return [setUp(resources), EXACTLY, uses].join('\n');
}
