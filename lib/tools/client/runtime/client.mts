import { eventStream } from './events.mjs';
import { sendRequest } from './request.mjs';
import { type Outcome, readResponse } from './response.mjs';
import type { Call, Input, Plan, Settings } from './types.mjs';

type Run = (call: Call) => Promise<unknown>;

/** The keys of a client. A key can have a function, nested keys, or both. */
type Tree = readonly (readonly [key: string, plan: Plan | null, nested?: Tree])[];

export function buildClient(tree: Tree, settings: Settings = {}, owner: object = {}): object {
  for (const [key, plan, nested = []] of tree) {
    // An assignment would fail for `name` and `length`, which are read-only on a function.
    Object.defineProperty(owner, key, {
      value: buildClient(nested, settings, plan ? functionFor(plan, settings) : {}),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
  return owner;
}

function functionFor(plan: Plan, settings: Settings): object {
  const bind =
    (run: Run) =>
    (input: Input = {}) =>
      run({ plan, settings, input });
  if (plan.connect) return bind(plan.connect);
  return Object.assign(bind(resultOf), {
    asResponse: bind(sendRequest),
    orThrow: bind(async (call) => {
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
