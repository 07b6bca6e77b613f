import { checkKeys, OrionError } from '../base/orion-error.js';
import { camelCase } from '../base/strings.js';

/** `'show'`, parts to put around the scopes' prefixes, `true` for those alone, or `false` for none. */
export type HelperOption = string | boolean | { prefix?: string; name?: string; suffix?: string };

/** The words that the scopes around a route give to its helper. */
export interface Naming {
  readonly prefixes: readonly string[];
  /** In `member` and `collection` a route's name comes first: `publishPost`. */
  readonly nameFirst: boolean;
}

export function helperName(option: Exclude<HelperOption, false>, naming: Naming): string {
  const name = camelCase(...wordsOf(option, naming));
  if (name === '') {
    throw new OrionError(
      "The helper has no name. Write helper: 'name', or give the scope a helperPrefix.",
    );
  }
  return name;
}

function wordsOf(option: Exclude<HelperOption, false>, naming: Naming): readonly string[] {
  const { prefixes, nameFirst } = naming;
  if (option === true) return prefixes;
  if (typeof option === 'string') return nameFirst ? [option, ...prefixes] : [...prefixes, option];
  checkKeys(option, ['prefix', 'name', 'suffix'], 'helper option');
  const { prefix = '', name = '', suffix = '' } = option;
  return [prefix, ...prefixes, name, suffix];
}
