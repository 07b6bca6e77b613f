import type { HostRule, Params } from './types.mjs';

export interface Origin {
  readonly secure: boolean;
  readonly hostname: string;
  readonly port: string;
  readonly path: string;
}

export function parseOrigin(text: string | URL | undefined): Origin | undefined {
  if (!/^https?:\/\/./i.test(String(text))) return undefined;
  const { protocol, hostname, port, pathname } = new URL(String(text));
  return {
    secure: protocol === 'https:',
    hostname: hostname.replace(/\.$/, ''),
    port,
    path: pathname.replace(/\/$/, ''),
  };
}

export function formatOrigin({ secure, hostname, port, path }: Origin, scheme: string): string {
  const shownPort = port === '' || port === (secure ? '443' : '80') ? '' : `:${port}`;
  return `${scheme}${secure ? 's' : ''}://${hostname}${shownPort}${path}`;
}

/** Moves an origin to where a route's host or subdomain wants it. `value` gives a capture's label. */
export function moveToHost(
  origin: Origin,
  { part, templates = [], names = [], namesWithPort = [] }: HostRule,
  offset: number,
  given: Params,
  value: (param: string) => string,
): Origin {
  const current = part === 'host' ? origin.hostname : subdomainOf(origin.hostname, offset);
  const port = origin.port || (origin.secure ? '443' : '80');
  const named = templates
    .flatMap(({ labels = [] }) => labels)
    .filter((label) => label.startsWith(':') && given[label.slice(1)] !== undefined);
  const fits =
    names.some((it) => it.test(current)) ||
    namesWithPort.some((it) => it.test(`${current}:${port}`));
  const template =
    templates.find(({ labels = [] }) => named.every((it) => labels.includes(it))) ?? templates[0];
  if ((fits && named.length === 0) || template === undefined) return origin;

  const labels = (template.labels ?? []).map((it) =>
    it.startsWith(':') ? value(it.slice(1)) : it,
  );
  const domain = part === 'host' ? [] : [domainOf(origin.hostname, current)];
  if (domain.some(isAddress)) return origin;
  const hostname = [...labels, ...domain].join('.');
  return { ...origin, hostname, port: template.port || origin.port };
}

function subdomainOf(hostname: string, offset: number): string {
  if (isAddress(hostname)) return '';
  const labels = hostname.split('.');
  const count = labels.length - (hostname.endsWith('.localhost') ? 1 : offset);
  return labels.slice(0, Math.max(count, 0)).join('.');
}

function domainOf(hostname: string, subdomain: string): string {
  if (hostname === '127.0.0.1' || hostname === '[::1]') return 'localhost';
  return subdomain === '' ? hostname : hostname.slice(subdomain.length + 1);
}

function isAddress(hostname: string): boolean {
  return /^(?:\d+\.){3}\d+$|\]$/.test(hostname);
}
