import type { Server } from 'node:http';
import type { JobName } from './jobs.js';
import type { Apps } from './shared.js';

/** Loaded on demand, so that no server loads another contender's framework. */
const CONTENDERS: Record<string, () => Promise<Apps>> = {
  Orion: async () => (await import('./apps/orion.js')).apps,
  'Orion + z.compile': async () => (await import('./apps/orion.js')).compiledApps,
  'Koa stack': async () => (await import('./apps/koa-stack.js')).apps,
  Fastify: async () => (await import('./apps/fastify.js')).apps,
  'Fastify + zod': async () => (await import('./apps/fastify-zod.js')).apps,
  Hono: async () => (await import('./apps/hono.js')).apps,
  'Hono + z.compile': async () => (await import('./apps/hono.js')).compiledApps,
  'Koa by hand': async () => (await import('./apps/by-hand.js')).apps,
  'Koa by hand + z.compile': async () => (await import('./apps/by-hand.js')).compiledApps,
};

export const CONTENDER_NAMES = Object.keys(CONTENDERS);

/** The names of the contenders that have an app for this job. */
export async function contendersFor(job: JobName): Promise<string[]> {
  const names: string[] = [];
  for (const [name, load] of Object.entries(CONTENDERS)) {
    if (job in (await load())) names.push(name);
  }
  return names;
}

export async function serverFor(name: string, job: JobName): Promise<Server> {
  const apps = await CONTENDERS[name]!();
  return apps[job]!();
}
