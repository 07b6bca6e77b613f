import { hasMethod } from '../../base/objects.js';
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
  const checked = async (item: unknown): Promise<object> => {
    const { id, event, retry, data } = eventOf(unwrapArguments(item));
    // With no data and no name, a client fires no event.
    if (data === undefined && (event ?? undefined) === undefined) return { id, retry };
    return { id, event, retry, data: JSON.stringify((await check(data)) ?? null) };
  };
  return {
    async next() {
      const step = await source.next();
      if (step.done) return step;
      try {
        return { done: false, value: await checked(step.value) };
      } catch (error) {
        await end();
        throw error;
      }
    },
    return: end,
  };
}
