import { checkKeys, OrionError } from '../base/orion-error.js';
import { camelCase } from '../base/strings.js';

/**
 * The name of a route's URL helper. A string is joined to the helper prefixes of the enclosing
 * scopes, and an object puts words before and after them. `true` uses the prefixes alone, and
 * `false` creates no helper.
 *
 * @example app.get('about', about, { helper: 'about' }); // aboutPath() and aboutUrl()
 */
export type HelperOption =
  | string
  | boolean
  | {
      /** Goes before the scopes' prefixes, like `edit` in `editAdminPostPath`. */
      prefix?: string;
      /** Goes after the scopes' prefixes, like `post` in `editAdminPostPath`. */
      name?: string;
      /** Goes last, before `Path` or `Url`. */
      suffix?: string;
    };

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
