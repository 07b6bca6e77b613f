import type { CompiledRoute } from '../../matching/compiled-route.js';
import { verbsOf } from '../../route/route.js';
import { clientFailuresOf, closeRulesOf } from './failures.mjs';
import { inputOf } from './input.mjs';
import { pathPlanOf } from './path-plan.mjs';
import type { Plan } from './runtime/types.mjs';
import type { Entry } from './select.mjs';
import { successesOf } from './successes.mjs';
import type { TypeWriter } from './type-writer.mjs';

/** One function of a client. */
export interface ClientFunction {
  readonly entry: Entry;
  readonly plan: Plan;
  readonly type: string;
  /** The paragraphs of its doc comment. */
  readonly about: readonly string[];
  /** Whether its data has no schema. */
  readonly isUnknown: boolean;
}

export interface Writers {
  readonly input: TypeWriter;
  readonly output: TypeWriter;
}

export function functionOf(
  entry: Entry,
  compiledRoutes: readonly CompiledRoute[],
  writers: Writers,
): ClientFunction {
  const { documented, name, methods } = entry;
  const input = inputOf(entry, writers.input);
  const shared = { name: name.join('.'), ...pathPlanOf(documented.compiled, compiledRoutes) };
  const about = aboutOf(entry);
  if (methods[0] === 'WS') {
    const { receives, sends } = documented.endpoint;
    const outgoing = receives
      ? writers.input.typeOf(writers.input.components.describe(receives, 'input'))
      : 'string | Blob | ArrayBuffer | Uint8Array';
    const incoming = writers.output.typeOf(
      sends && writers.output.components.describe(sends, 'output'),
    );
    const errors = closeRulesOf(documented);
    const parameter = `input${input.isRequired ? '' : '?'}: (${input.type}) & CallOptions`;
    return {
      entry,
      plan: {
        ...shared,
        errors: errors.length > 0 ? errors : undefined,
        parses: sends && true,
        stringifies: receives && true,
      },
      type: `{ (${parameter}): Promise<Channel<${outgoing}, ${incoming}>> }`,
      about,
      isUnknown: !sends,
    };
  }
  const successes = successesOf(entry, writers.output);
  const failures = clientFailuresOf(entry, writers.output);
  const kind = input.isRequired ? 'Call' : 'OptionalCall';
  return {
    entry,
    plan: { ...shared, method: methods[0], ...input.plan, ...successes.plan, ...failures.plan },
    type: `${kind}<${input.type}, ${successes.type}, ${failures.type}>`,
    about,
    isUnknown: successes.isUnknown,
  };
}

function aboutOf({ documented: { route, endpoint, hints }, methods }: Entry): string[] {
  const hosts = route.constraints.hosts.map(
    ({ part, description }) => `, on the ${part} ${description}`,
  );
  const request = `\`${verbsOf({ kind: route.kind, methods })} ${route.path}\`${hosts.join('')}`;
  return [hints.summary ?? endpoint.summary, hints.description, request].flatMap((it) => it || []);
}
