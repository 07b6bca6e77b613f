import type { StandardSchemaV1 } from '@standard-schema/spec';
import { pascalCase, titleize } from '../../base/strings.js';
import { listErrors } from '../../handlers/endpoint/declared-errors.js';
import type {
  Declaration,
  EndpointDescription,
  GuardDescription,
} from '../../handlers/endpoint/description.js';
import { HttpError, statusText } from '../../http/http-error.js';
import type { Route } from '../../route/route.js';

/** One way in which a route can refuse a request. */
export interface Failure {
  /** Where the error comes from. An error from `middleware` can have any title. */
  readonly source: 'declared' | 'validation' | 'router' | 'middleware';
  readonly status: number;
  /** `OutOfStock`. */
  readonly name: string;
  /** `Out Of Stock`, as the json and problem formats send the name. */
  readonly title: string;
  readonly payload?: StandardSchemaV1 | undefined;
}

/** The errors of the router, the guards and the endpoint, in that order. */
export function failuresOf(
  route: Route,
  guards: readonly GuardDescription[],
  endpoint: EndpointDescription,
): Failure[] {
  const validators = endpoint.handlesInvalid ? guards : [...guards, endpoint];
  const invalid = failureOfStatus(route.errorFormat?.invalidStatus ?? 400, 'validation');
  const hasBody = Boolean(endpoint.params?.json ?? endpoint.params?.form);
  const readsUrl = [...guards, endpoint].some(({ params }) => params?.path ?? params?.query);
  const statuses = [
    // A body, query or path that cannot be parsed never reaches a schema.
    ...(hasBody || readsUrl ? [400] : []),
    ...(route.signed ? [403] : []),
    ...(hasBody ? [413, 415] : []),
    ...(endpoint.uploadLimit === undefined ? [] : [507]),
  ];
  return [
    ...(validators.some(validates) ? [{ ...invalid, name: 'ValidationError' }] : []),
    ...statuses.map((status) => failureOfStatus(status, 'router')),
    ...guards.flatMap((it) => declaredBy(it, it.wrapsMiddleware ? 'middleware' : 'declared')),
    ...declaredBy(endpoint, 'declared'),
  ];
}

export function failureOfStatus(status: number, source: Failure['source']): Failure {
  const title = statusText(status);
  return { source, status, name: pascalCase(title), title };
}

function validates({ params = {} }: Declaration): boolean {
  return Object.values(params).some(Boolean);
}

function declaredBy({ errors }: Declaration, source: Failure['source']): Failure[] {
  return listErrors(errors).map(({ name, status, payload }) => ({
    source,
    // A websocket close code such as 4401 has a status too.
    status: status < 600 ? status : new (HttpError.of(status))().status,
    name,
    title: titleize(name),
    payload: source === 'declared' ? payload : undefined,
  }));
}
