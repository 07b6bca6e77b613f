import bytes from 'bytes';
import { listErrors } from '../../handlers/endpoint/declared-errors.js';
import { descriptionOf, guardsOf } from '../../handlers/endpoint/description.js';
import type { Route } from '../../route/route.js';

/** What a route's guards, endpoint and options declare, by topic, as text for people to read. */
export function contractOf(route: Route): Record<string, string> {
  const guards = guardsOf(route);
  const own = descriptionOf(route.target.subject) ?? {};
  const all = [...guards, own];
  const { errorFormat, isPublic } = route;
  const { returns, returnsByStatus, emits, receives, sends, handlesInvalid, uploadLimit } = own;
  const facts = {
    security:
      isPublic && !guards.some((it) => it.security)
        ? ['public']
        : guards.flatMap(({ security, optional }) =>
            security ? Object.keys(security).join(' or ') + (optional ? ' (optional)' : '') : [],
          ),
    validates: [
      ...all.flatMap(({ params = {} }) => Object.keys(params)),
      receives && 'messages',
      handlesInvalid && 'with onInvalid',
    ],
    returns: returns
      ? [own.status ?? 200]
      : [...(returnsByStatus?.keys() ?? []), emits && 'events', sends && 'messages'],
    errors: all.flatMap(({ errors }) => listErrors(errors).map((it) => `${it.status} ${it.name}`)),
    errorFormat: [
      errorFormat?.kind,
      errorFormat && errorFormat.invalidStatus !== 400 && `invalid ${errorFormat.invalidStatus}`,
    ],
    uploads: [uploadLimit !== undefined && `up to ${bytes(uploadLimit)}`],
  };
  const texts = Object.entries(facts).map(
    ([topic, items]) => [topic, [...new Set<unknown>(items)].filter(Boolean).join(', ')] as const,
  );
  return Object.fromEntries(texts.filter(([, text]) => text !== ''));
}
