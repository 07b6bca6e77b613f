import { randomBytes } from 'node:crypto';

const { env } = process;

export const settings = {
  port: Number(env.PORT ?? 3000),
  /** Such as `/blog`, for a proxy that passes the path on as it came. */
  basePath: `/${env.BASE_PATH ?? ''}/`.replace(/\/+/g, '/').slice(0, -1),
  /** Whether to believe `X-Forwarded-Proto` and `X-Forwarded-Host`. */
  trustProxy: ['1', 'true'].includes(env.TRUST_PROXY ?? ''),
  adminPassword: env.ADMIN_PASSWORD ?? 'orion',
  /** A random key will do: like the drafts that it signs for, it lasts as long as the process. */
  linkKey: env.LINK_SECRET || randomBytes(32),
};
