import { lazy } from '../../base/memoize.js';
import { factoryOf } from '../../handlers/endpoint/middleware.js';
import type { Channel, ChannelFactory } from './channel-definition.js';

export type { Channel, ChannelFactory };

const engine = lazy(() => require('./define-channel.js') as typeof import('./define-channel.js'));

/**
 * Makes a websocket handler that validates its params and messages. The hooks for a socket run
 * one at a time, in order.
 *
 * @example
 * const chat = channel({
 *   receives: z.object({ text: z.string() }),
 *   sends: z.object({ echo: z.string() }),
 *   onMessage: ({ send }, message) => send({ echo: message.text }),
 * });
 * app.ws('chat', chat);
 */
export const channel = factoryOf(() => engine().defineChannel) as ChannelFactory;
