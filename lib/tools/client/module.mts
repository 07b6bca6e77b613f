import type { CompiledRoute } from '../../matching/compiled-route.js';
import { embed } from '../embed.js';
import { type ClientFunction, functionOf } from './functions.mjs';
import type { Entry } from './select.mjs';
import { SHARED_TYPES } from './shared-types.mjs';
import { commentText, keyOf, TypeWriter } from './type-writer.mjs';

/** The statements of a client's two files. */
export interface ClientModule {
  readonly code: readonly string[];
  readonly types: readonly string[];
  /** The entries whose data has no schema. */
  readonly unknown: readonly Entry[];
}

/** A key of the client. It can be a function and hold other keys too. */
interface Branch {
  own?: ClientFunction;
  readonly children: Map<string, Branch>;
}

export function clientModule(
  entries: readonly Entry[],
  compiledRoutes: readonly CompiledRoute[],
): ClientModule {
  const writers = { input: new TypeWriter('input'), output: new TypeWriter('output') };
  const functions = entries.map((entry) => functionOf(entry, compiledRoutes, writers));
  const hasChannel = entries.some(({ methods }) => methods[0] === 'WS');
  const connect = hasChannel ? ['openChannel'] : [];
  const runtime = embed('tools/client/runtime/index.mjs', ['buildClient', ...connect]);
  const tree = treeOf(functions);
  return {
    code: [
      ...runtime.values(),
      `const PLANS = ${plansOf(tree, '')};`,
      `export function createClient(options) { return buildClient(PLANS, options); }`,
      'export { ApiError };',
    ],
    types: [
      ...SHARED_TYPES,
      ...writers.input.declarations(),
      ...writers.output.declarations(),
      `export interface Client ${membersOf(tree, '')}`,
    ],
    unknown: functions.filter(({ isUnknown }) => isUnknown).map(({ entry }) => entry),
  };
}

function treeOf(functions: readonly ClientFunction[]): Branch {
  const root: Branch = { children: new Map() };
  for (const own of functions) {
    let branch = root;
    for (const key of own.entry.name) {
      const child = branch.children.get(key) ?? { children: new Map() };
      branch.children.set(key, child);
      branch = child;
    }
    branch.own = own;
  }
  return root;
}

/** The source of the tree that `buildClient` takes, with one line for each function. */
function plansOf({ children }: Branch, outer: string): string {
  const indent = `${outer}  `;
  const lines = [...children].map(([key, child]) => {
    const nested = child.children.size > 0 ? `, ${plansOf(child, indent)}` : '';
    return `${indent}[${JSON.stringify(key)}, ${planOf(child)}${nested}],\n`;
  });
  return `[\n${lines.join('')}${outer}]`;
}

function planOf({ own }: Branch): string {
  const json = JSON.stringify(own?.plan ?? null);
  return own?.entry.methods[0] === 'WS' ? `${json.slice(0, -1)},"connect":openChannel}` : json;
}

function membersOf({ children }: Branch, outer: string): string {
  const indent = `${outer}  `;
  const members = [...children].map(([key, child]) => {
    const hasChildren = child.children.size > 0;
    const types = [child.own?.type, hasChildren && membersOf(child, indent)].filter(Boolean);
    const comment = child.own ? docOf(child.own, hasChildren, indent) : '';
    return `${comment}${indent}readonly ${keyOf(key)}: ${types.join(' & ')};\n`;
  });
  return `{\n${members.join('')}${outer}}`;
}

function docOf({ about, entry }: ClientFunction, hasChildren: boolean, indent: string): string {
  // The tag would also strike out the calls of every function that is nested under this one.
  const tag = hasChildren ? 'Deprecated.' : '@deprecated';
  const text = [...about.map(commentText), ...(entry.documented.hints.deprecated ? [tag] : [])];
  const lines = text.join('\n\n').split(/\r\n|[\r\n\u2028\u2029]/);
  if (lines.length === 1) return `${indent}/** ${lines.join('')} */\n`;
  return `${indent}/**\n${lines.map((line) => `${`${indent} * ${line}`.trimEnd()}\n`).join('')}${indent} */\n`;
}
