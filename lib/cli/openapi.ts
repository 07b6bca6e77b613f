import { isPlainObject } from '../base/objects.js';
import { openapi, type OpenApiOptions } from '../tools/openapi/index.js';
import { undescribedOutput } from '../tools/openapi/undescribed.js';
import { type App, importFile } from './load.js';
import { type Flags, type Outcome, UsageError } from './usage.js';

export async function printDocument({ routes, internals }: App, flags: Flags): Promise<Outcome> {
  const given = flags.options === undefined ? {} : await loadOptions(flags.options);
  const { title = given.title, 'api-version': version = given.version } = flags;
  const document = openapi(routes, { ...given, title, version });
  for (const warning of undescribedOutput(internals.matcher.compiledRoutes)) {
    process.stderr.write(`orion: ${warning}\n`);
  }
  return { text: JSON.stringify(document, null, 2), status: 0 };
}

/** From a JSON file, or from a module, which the app can then share with the command. */
async function loadOptions(given: string): Promise<OpenApiOptions> {
  const options = await importFile(given, { default: true });
  if (isPlainObject(options)) return options;
  throw new UsageError(
    `${given} must hold an object of options, as JSON or as its default export.`,
  );
}
