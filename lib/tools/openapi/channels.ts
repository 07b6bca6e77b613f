import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { Components } from './components.js';
import type { DocumentedRoute } from './documented-routes.js';
import { operationOf } from './operation.js';
import type { Operation } from './types.js';

/** The handshake as an operation, with the JSON messages that the server receives and sends. */
export type Channel = { [Key in keyof Fields]: Fields[Key] } & {};

// Mapped above, so that the type has no name that a user's declaration file would have to import.
type Fields = Operation & {
  /** The schema of a message from the client. */
  receives?: JsonSchema;
  /** The schema of a message from the server. */
  sends?: JsonSchema;
};

export function channelOf(
  documented: DocumentedRoute,
  params: readonly string[],
  components: Components,
): Channel {
  const { receives, sends } = documented.endpoint;
  return {
    operationId: documented.hints.operationId,
    ...operationOf(documented, new Map(params.map((name) => [name, name])), components),
    receives: receives && components.describe(receives, 'input'),
    sends: sends && components.describe(sends, 'output'),
  };
}

/** The channels by path. If several routes share a path, only the first is described. */
export function channelsOf(
  routes: readonly DocumentedRoute[],
  components: Components,
): Record<string, Channel> | undefined {
  const channels: Record<string, Channel> = {};
  for (const documented of routes) {
    for (const { path, params } of documented.templates) {
      channels[path] ??= channelOf(documented, params, components);
    }
  }
  return routes.length > 0 ? channels : undefined;
}
