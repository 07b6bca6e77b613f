import { hasMethod } from '../../base/objects.js';
import { andThen, type Eventual } from '../endpoint/and-then.js';
import { eventOf, unwrapArguments } from './format.js';

/** Returns the data to send, or a promise of it. Throws if the data is invalid. */
export type DataCheck = (data: unknown) => unknown;

/** The key of the method that makes a checked copy of what `events()` returned. */
export const WITH_CHECK = '~withCheck';

/** The same event stream with its data checked, or `undefined` if `events()` did not make the value. */
export function withDataCheck(value: unknown, check: DataCheck): unknown {
  return hasMethod(value, WITH_CHECK) ? value[WITH_CHECK](check) : undefined;
}

/**
 * Validates each event's data and encodes it as JSON. Strings are quoted too, so a client can
 * always parse the data.
 */
export function checking(source: AsyncIterator<unknown>, check: DataCheck): AsyncIterator<unknown> {
  const end = async (): Promise<IteratorResult<unknown>> =>
    (await source.return?.()) ?? { done: true, value: undefined };
  const fail = async (error: unknown): Promise<never> => {
    await end();
    throw error;
  };
  const checkStep = (step: IteratorResult<unknown>): Eventual<IteratorResult<unknown>> => {
    if (step.done) return step;
    const { id, event, retry, data } = eventOf(unwrapArguments(step.value));
    // With no data and no name, a client fires no event.
    if (data === undefined && (event ?? undefined) === undefined) return { value: { id, retry } };
    return andThen(check(data), (output) => ({
      value: { id, event, retry, data: JSON.stringify(output ?? null) },
    }));
  };
  return { next: () => Promise.resolve(source.next()).then(checkStep).catch(fail), return: end };
}
