import { randomBytes } from 'node:crypto';

const { env } = process;

export const settings = {
  port: Number(env.PORT ?? 3000),
  /** A prefix such as `/blog`, for a proxy that keeps it in the path. */
  basePath: `/${env.BASE_PATH ?? ''}/`.replace(/\/+/g, '/').slice(0, -1),
  /** Whether to trust `X-Forwarded-Proto` and `X-Forwarded-Host`. */
  trustProxy: ['1', 'true'].includes(env.TRUST_PROXY ?? ''),
  adminPassword: env.ADMIN_PASSWORD ?? 'orion',
  /** A random key is enough, because a restart also loses the drafts. */
  linkKey: env.LINK_SECRET || randomBytes(32),
};
