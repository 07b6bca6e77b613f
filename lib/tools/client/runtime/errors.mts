import type { Plan } from './types.mjs';

export class ApiError extends Error {}

/** Starts a message with the name of the function that was called. */
export function messageFor(plan: Plan, problem: string): string {
  return `${plan.name}() ${problem}.`;
}

/** An error in the json or problem format. */
interface Sent {
  title?: string;
  name?: string;
  code?: unknown;
  status?: unknown;
  message?: string;
  detail?: string;
  payload?: { issues?: unknown };
}

/** The error for a response that is not a success. `json` is its parsed body, if that is JSON. */
export function errorOf(plan: Plan, response: Response, text = '', json?: unknown): ApiError {
  const { status } = response;
  const given = ((json as { error?: Sent } | null)?.error ?? json ?? {}) as Sent;
  const sent = !plan.isCustom && (given.code ?? given.status) === status ? given : {};
  const { name: title = sent.title, message = sent.detail, payload = null } = sent;
  const passes: Record<string, unknown> = {
    '*issues': Array.isArray(payload?.issues),
    '*error': title,
    '*json': json !== undefined && !title,
    '*': true,
  };
  const [, name, test] =
    plan.errors?.find((it) => it[0] === status && (it[2] === title || passes[it[2]])) ?? [];
  const reason = message ?? title ?? name ?? response.headers.get('content-type');
  return Object.assign(
    new ApiError(
      name ? (reason as string) : messageFor(plan, `got an unexpected ${status} (${reason})`),
    ),
    {
      name: name ?? 'UnexpectedResponse',
      status,
      payload,
      issues: test === '*issues' ? payload?.issues : undefined,
      body: json === undefined ? text : json,
      response,
    },
  );
}
