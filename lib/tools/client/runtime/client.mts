import { eventStream } from './events.mjs';
import { sendRequest } from './request.mjs';
import { type Outcome, readResponse } from './response.mjs';
import type { Call, Input, Plan, Settings } from './types.mjs';

type Run = (call: Call) => Promise<unknown>;

/**
 * A function comes before those that are nested under it in `plans`. `connect` is `openChannel`,
 * which a module holds only if it has a websocket route.
 */
export function buildClient(
  plans: readonly Plan[],
  settings: Settings = {},
  connect?: Run,
): object {
  const root = {};
  for (const plan of plans) {
    let owner: object = root;
    for (const [at, key] of plan.name.entries()) {
      // Defined and not assigned, because a function has its own `name` and `length`.
      if (!{}.propertyIsEnumerable.call(owner, key)) {
        const value = at === plan.name.length - 1 ? functionFor(plan, settings, connect) : {};
        Object.defineProperty(owner, key, {
          value,
          enumerable: true,
          writable: true,
          configurable: true,
        });
      }
      owner = (owner as Record<string, object>)[key] as object;
    }
  }
  return root;
}

function functionFor(plan: Plan, settings: Settings, connect?: Run): object {
  const taking =
    (run: Run) =>
    (input: Input = {}) =>
      run({ plan, settings, input });
  if (connect && plan.method === 'WS') return taking(connect);
  return Object.assign(taking(resultOf), {
    asResponse: taking(sendRequest),
    orThrow: taking(async (call) => {
      const { data, error } = await resultOf(call);
      if (error) throw error;
      return data;
    }),
  });
}

async function resultOf(call: Call): Promise<Outcome & { status: number; response: Response }> {
  const response = await sendRequest(call);
  const { data, error, isStream } = await readResponse(call, response);
  return {
    data: isStream ? eventStream(call, response) : data,
    error,
    status: response.status,
    response,
  };
}
