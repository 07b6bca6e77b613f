import { warning } from '../base/orion-error.js';
import { describeRoute, type Route } from '../route/route.js';
import { domainOf, type Origin } from './core/origin.js';

/** Koa's default for `app.subdomainOffset`. */
export const DEFAULT_OFFSET = 2;

// The common forms of `co.uk`. This only decides on a warning, so it need not be the full list.
const PUBLIC_SUFFIX = /^(?:ac|com?|edu|gov?|net?|org?)\.[a-z]{2}$/;

export interface LinkSettings {
  /** The router's option, if it was given. */
  readonly subdomainOffset: number | undefined;
  readonly onWarning: (warning: Error) => void;
}

/** Warns of links that are probably not what the app meant. Each warning is given once. */
export class LinkWarnings {
  readonly #settings: LinkSettings;
  readonly #warned = new Set<string>();
  /** A route whose links depend on the offset. It is cleared once the warning has been given. */
  #subdomainRoute: Route | undefined;

  constructor(routes: readonly Route[], settings: LinkSettings) {
    this.#settings = settings;
    this.#subdomainRoute = routes.find((route) => route.helper && hasSubdomain(route));
  }

  /** Compares the offset of the app that has a request with the one that is used outside requests. */
  checkApp(request: { readonly subdomainOffset: number }): void {
    const route = this.#subdomainRoute;
    if (route === undefined) return;
    const { subdomainOffset: own = DEFAULT_OFFSET, onWarning } = this.#settings;
    if (request.subdomainOffset === own) return;
    this.#subdomainRoute = undefined;
    onWarning(
      warning(
        `The app's subdomainOffset is ${request.subdomainOffset}, but helpers use ${own} outside a ` +
          `request, so their links to ${describeRoute(route)} have the wrong host. ` +
          'Give the app and orion() the same subdomainOffset.',
      ),
    );
  }

  /** A worker that only sends mail has no app to compare with, so the link itself is checked. */
  checkDomain(route: Route, { hostname }: Origin, offset: number): void {
    const hasCountryCode = hostname.charAt(hostname.length - 3) === '.';
    if (!hasCountryCode) return;
    if (this.#settings.subdomainOffset !== undefined || !hasSubdomain(route)) return;
    const domain = domainOf(hostname, offset);
    if (!PUBLIC_SUFFIX.test(domain)) return;
    this.once(
      'domain',
      `${route.helper}Url() took ${domain} for your domain, and made a link to ${hostname}. ` +
        `If your domain has three labels, give the app and orion() subdomainOffset: 3.`,
    );
  }

  once(topic: string, message: string): void {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    this.#settings.onWarning(warning(message));
  }
}

function hasSubdomain({ constraints }: Route): boolean {
  return constraints.hosts.some(({ part }) => part === 'subdomain');
}
