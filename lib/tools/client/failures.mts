import { titleize } from '../../base/strings.js';
import { listErrors } from '../../handlers/endpoint/declared-errors.js';
import { statusText } from '../../http/http-error.js';
import { bareType, isJson } from '../../http/media-type.js';
import type { DocumentedRoute } from '../openapi/documented-routes.js';
import { payloadOf } from '../openapi/error-bodies.js';
import { type Failure, failureOfStatus } from '../openapi/failures.js';
import type { ErrorRule, Plan } from './runtime/types.mjs';
import type { Entry } from './select.mjs';
import { ownResponses } from './successes.mjs';
import { type TypeWriter, unionOf } from './type-writer.mjs';

/** The errors that a function can give. */
export interface Failures {
  readonly type: string;
  readonly plan: Pick<Plan, 'errors' | 'isCustom'>;
}

/** One error: how the client recognizes it, and its type. */
interface Known {
  readonly rule: ErrorRule;
  readonly type: string;
}

/** The order in which the client tries the tests: the most specific comes first. */
const TEST_ORDER = ['*issues', 'title of a status', '*error', '*json', '*'];

export function clientFailuresOf(entry: Entry, writer: TypeWriter): Failures {
  const { route, endpoint, failures, hints } = entry.documented;
  const own = ownResponses(entry, writer).filter(([code]) => /^[45]/.test(code));
  const hinted = Object.entries(hints.responses ?? {})
    .filter(([code, { content }]) => /^[45]\d\d$/.test(code) && !content)
    .map(([code]) => Number(code))
    .filter((status) => !failures.some((it) => it.status === status))
    .filter((status) => !own.some(([code]) => Number(code) === status))
    .map((status) => failureOfStatus(status, 'middleware'));
  const thrown = [...failures, ...hinted];
  const format = route.errorFormat;
  const custom =
    format?.kind === 'custom'
      ? writer.typeOf(writer.components.describe(format.schema, 'output'))
      : undefined;

  const returned = own.map(([code, { content = {} }]) => {
    const json = Object.keys(content).find((type) => isJson(bareType(type)));
    const body = json === undefined ? undefined : writer.typeOf(content[json]?.schema);
    return { failure: failureOfStatus(Number(code), 'router'), body };
  });
  if (endpoint.handlesInvalid) {
    returned.push({ failure: failureOfStatus(422, 'router'), body: undefined });
  }

  // Neither a custom format nor the response to HEAD has a name that the client can find.
  const isNameless = custom !== undefined || entry.methods[0] === 'HEAD';
  const body = entry.methods[0] === 'HEAD' ? undefined : custom;
  const known = isNameless
    ? byStatus([...thrown.map((failure) => ({ failure, body })), ...returned])
    : [...thrown.map((it) => byTitle(it, writer)), ...byStatus(returned)];
  const rules = new Map(known.map(({ rule }) => [rule.join(), rule]));
  return {
    type: unionOf(known.map(({ type }) => type)),
    plan: {
      errors:
        rules.size > 0 ? [...rules.values()].sort((a, b) => rankOf(a) - rankOf(b)) : undefined,
      isCustom: custom !== undefined || undefined,
    },
  };
}

function byTitle(failure: Failure, writer: TypeWriter): Known {
  const { source, status, name, title } = failure;
  if (source === 'validation') {
    return { rule: [status, name, '*issues'], type: `Invalid<${status}>` };
  }
  const test = { declared: title, router: '*error', middleware: '*' }[source];
  const payload = failure.payload
    ? `, ${writer.typeOf(payloadOf(failure, writer.components))}`
    : '';
  return {
    rule: [status, name, test],
    type: `Failure<${JSON.stringify(name)}, ${status}${payload}>`,
  };
}

/**
 * If several errors share a status, the client cannot tell them apart, and uses the status text.
 */
function byStatus(all: readonly { failure: Failure; body: string | undefined }[]): Known[] {
  return [...new Set(all.map(({ failure }) => failure.status))].map((status) => {
    const same = all.filter(({ failure }) => failure.status === status);
    const [only = '', ...others] = new Set(same.map(({ failure }) => failure.name));
    const name = others.length === 0 ? only : failureOfStatus(status, 'router').name;
    const test = same.every(({ body }) => body !== undefined) ? '*json' : '*';
    const body = unionOf(same.map((it) => it.body ?? 'unknown'));
    return {
      rule: [status, name, test],
      type: `Failure<${JSON.stringify(name)}, ${status}, unknown, ${body}>`,
    };
  });
}

function rankOf([status, , test]: ErrorRule): number {
  // Failed validation has the title of its status too.
  return TEST_ORDER.indexOf(test === statusText(status) ? 'title of a status' : test);
}

/** The close codes with which an open channel reports an error. */
export function closeRulesOf({ endpoint }: DocumentedRoute): ErrorRule[] {
  return [
    ...listErrors(endpoint.errors).map(({ name, status }): ErrorRule => [
      status < 600 ? 4000 + status : status,
      name,
      titleize(name),
    ]),
    ...(endpoint.receives ? [[1007, 'ValidationError', '*'] as const] : []),
  ];
}
