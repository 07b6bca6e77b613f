import type { Plan } from './types.mjs';

interface Details {
  name: string;
  status: number;
  payload?: unknown;
  issues?: unknown;
  body?: unknown;
  response?: Response;
}

export class ApiError extends Error {
  constructor(message: string, details: Details) {
    super(message);
    Object.assign(this, details);
  }
}

/** An error in the json or problem format. */
interface Sent {
  title?: unknown;
  name?: unknown;
  code?: unknown;
  status?: unknown;
  message?: string;
  detail?: string;
  payload?: { issues?: unknown };
}

/** The error for a response that is not a success. `json` is its parsed body, if that is JSON. */
export function errorOf(plan: Plan, response: Response, text: string, json: unknown): ApiError {
  const { status } = response;
  const given = ((json as { error?: Sent } | null)?.error ?? json ?? {}) as Sent;
  const isOrions = !plan.isCustom && (given.code ?? given.status) === status;
  const sent = isOrions ? given : {};
  const title = sent.name ?? sent.title;
  const { payload = null } = sent;
  const passes = new Map<unknown, unknown>([
    [title, true],
    ['*issues', Array.isArray(payload?.issues)],
    ['*error', title],
    ['*json', json !== undefined && !title],
    ['*', true],
  ]);
  const [, name, test] = plan.errors?.find((it) => it[0] === status && passes.get(it[2])) ?? [];
  const said = sent.message ?? sent.detail ?? (title as string | undefined);
  const what = `${status} (${said ?? response.headers.get('content-type')})`;
  return new ApiError(
    name ? (said ?? name) : `${plan.name.join('.')}() got an unexpected ${what}`,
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
