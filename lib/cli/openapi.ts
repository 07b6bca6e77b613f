import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { createJiti } from 'jiti';
import { isPlainObject } from '../base/objects.js';
import { openapi, type OpenApiOptions } from '../tools/openapi/index.js';
import type { App } from './load.js';
import { type Flags, type Outcome, UsageError } from './usage.js';

export async function printDocument({ routes }: App, flags: Flags): Promise<Outcome> {
  const given = flags.options === undefined ? {} : await loadOptions(flags.options);
  const { title = given.title, 'api-version': version = given.version } = flags;
  return {
    text: JSON.stringify(openapi(routes, { ...given, title, version }), null, 2),
    status: 0,
  };
}

/** From a JSON file, or from a module, which the app can then share with the command. */
async function loadOptions(given: string): Promise<OpenApiOptions> {
  const file = resolve(given);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`There is no file ${given}.`);
  }
  const options = await createJiti(file, { tsconfigPaths: true, nativeModules: ['koa-orion'] })
    .import(file, { default: true })
    .catch((error: unknown) => {
      const [first] = (error instanceof Error ? error.message : String(error)).split('\n');
      throw new UsageError(`${given} failed to load: ${first}`);
    });
  if (isPlainObject(options)) return options;
  throw new UsageError(
    `${given} must hold an object of options, as JSON or as its default export.`,
  );
}
