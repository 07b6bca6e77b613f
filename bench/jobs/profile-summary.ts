import { readFileSync } from 'node:fs';
import type { Profiler, Runtime } from 'node:inspector';

const SMALLEST_SHARE = 0.005;

/** The package that a function belongs to. Native functions such as `writev` keep their names. */
function ownerOf({ url, functionName }: Runtime.CallFrame): string {
  if (url === '') return functionName || '(generated code)';
  if (url.startsWith('node:')) return 'Node';
  const inPackage = /.*node_modules[/\\]((?:@[^/\\]+[/\\])?[^/\\]+)/.exec(url)?.[1];
  return inPackage ?? (/[/\\]dist[/\\]/.test(url) ? 'Orion' : 'the app');
}

/**
 * Each package's share of the time in which the main thread was busy. Time in a built-in, such as
 * `JSON.stringify`, counts for its caller.
 */
export function summarize(file: string): string {
  const { nodes } = JSON.parse(readFileSync(file, 'utf8')) as Profiler.Profile;
  const hits = new Map<string, number>();
  for (const { callFrame, hitCount = 0 } of nodes) {
    const owner = ownerOf(callFrame);
    if (owner !== '(idle)') hits.set(owner, (hits.get(owner) ?? 0) + hitCount);
  }
  const total = [...hits.values()].reduce((sum, count) => sum + count, 0);
  return [...hits]
    .filter(([, count]) => count / total >= SMALLEST_SHARE)
    .sort(([, a], [, b]) => b - a)
    .map(([owner, count]) => `${((100 * count) / total).toFixed(1).padStart(6)}%  ${owner}`)
    .join('\n');
}
