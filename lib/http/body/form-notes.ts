import type { Fields } from './nest.js';

/** What is known about how a form was sent and parsed. Only a schema can decide what to do with it. */
export interface FormNotes {
  /** The JSON text of each string or `File` that was sent as a part with a JSON type. */
  readonly json?: ReadonlyMap<unknown, () => string>;
  /** The fields as the app's parser left them, with brackets in their names. */
  readonly flat?: Fields;
  /** The app's parser may have merged all the rows of `items[][name]` into one, as `qs` does. */
  readonly mayHaveMergedRows?: boolean;
}

export const formNotes = new WeakMap<object, FormNotes>();
