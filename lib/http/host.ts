/** A parsed `Host` header. */
export interface Host {
  /** In lower case, without port or trailing dot. */
  readonly hostname: string;
  /** Empty if the header has none. */
  readonly port: string;
}

const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

export function parseHost(host: string): Host {
  const colon = host.indexOf(':', host.startsWith('[') ? host.indexOf(']') : 0);
  const name = (colon === -1 ? host : host.slice(0, colon)).toLowerCase();
  return {
    hostname: name.endsWith('.') ? name.slice(0, -1) : name,
    port: colon === -1 ? '' : host.slice(colon + 1),
  };
}

export function isAddress(hostname: string): boolean {
  const last = hostname.charAt(hostname.length - 1);
  return last === ']' || (last <= '9' && IPV4.test(hostname));
}

/** The labels to the left of the domain. The domain is the last `offset` labels, or `localhost`. */
export function subdomainOf(hostname: string, offset: number): string {
  if (isAddress(hostname)) return '';
  let end = hostname.length;
  const labels = hostname.endsWith('.localhost') ? 1 : offset;
  for (let count = 0; count < labels && end > 0; count++) end = hostname.lastIndexOf('.', end - 1);
  return end > 0 ? hostname.slice(0, end) : '';
}
