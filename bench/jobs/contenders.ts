import type { Server } from 'node:http';
import type { JobName } from './jobs.js';
import type { Apps } from './shared.js';

/** Loaded on demand, so that no server carries another's framework. */
const CONTENDERS: Record<string, () => Promise<{ apps: Apps }>> = {
  Orion: () => import('./apps/orion.js'),
  'Koa stack': () => import('./apps/koa-stack.js'),
  Fastify: () => import('./apps/fastify.js'),
  Hono: () => import('./apps/hono.js'),
  'bare Koa': () => import('./apps/bare-koa.js'),
};

/** The names of those that can do this job. */
export async function contendersFor(job: JobName): Promise<string[]> {
  const names: string[] = [];
  for (const [name, load] of Object.entries(CONTENDERS)) {
    if (job in (await load()).apps) names.push(name);
  }
  return names;
}

export async function serverFor(name: string, job: JobName): Promise<Server> {
  const { apps } = await CONTENDERS[name]!();
  return apps[job]!();
}
