import type { BigIntStats } from 'node:fs';
import { type MatchedRequest, type Route, takesEveryMethod } from '../../route/route.js';
import { acceptedEncodings, asksForHtml, ENCODINGS } from './accepted.js';
import { canonicalFilePath, FILE_PARAM, splitAtFile } from './file-url.js';
import { findFile, findFileSync, type FindResult, type FoundFile, isVisible } from './find-file.js';

export interface Folder {
  readonly dir: string;
  readonly precompressed: boolean;
  readonly fallback: string | undefined;
}

export interface Choice {
  /**
   * How the file was chosen: by its name, as a folder's index, or as the fallback for a missing
   * file.
   */
  readonly via: 'name' | 'index' | 'fallback';
  /** The path inside the folder, without `.br` or `.gz`. */
  readonly name: string;
  readonly file: FoundFile;
  readonly encoding?: string;
}

/** `'html not accepted'` means that the fallback would have been sent if `Accept` listed HTML. */
export type SearchResult = Choice | 'html not accepted' | undefined;

/** Yields each name to look up, so that the sync and async searches share the same rules. */
type Search<Result> = Generator<string, Result, FindResult>;

export async function chooseFile(folder: Folder, request: MatchedRequest): Promise<SearchResult> {
  const steps = search(folder, request);
  let step = steps.next();
  while (!step.done) step = steps.next(await findFile(folder.dir, step.value));
  return step.value;
}

export function chooseFileSync(folder: Folder, request: MatchedRequest): SearchResult {
  const steps = search(folder, request);
  let step = steps.next();
  while (!step.done) step = steps.next(findFileSync(folder.dir, step.value));
  return step.value;
}

/**
 * Chooses no file if an earlier route matches the file's canonical URL, because that route may be a
 * guard.
 */
function* search(
  { precompressed, fallback }: Folder,
  request: MatchedRequest,
): Search<SearchResult> {
  const asked = request.params[FILE_PARAM] ?? '';
  const { written } = splitAtFile(request.path, asked);
  const routesAt = (name: string): Route[] => {
    const plain = canonicalFilePath(name);
    return name === '' || plain === written ? [] : request.routesAhead(written, plain);
  };
  const isGuarded = (name: string): boolean => routesAt(name).some(mayGuardFile);

  const name = asked.replace(/(?<=^|\/)\/+/g, '');
  let choice = yield* fileOrIndex(name);
  if (choice === undefined && (fallback === undefined || !isVisible(name))) return undefined;
  if (routesAt(asked).length > 0) return undefined;
  if (precompressed && routesAt(withoutEncoding(name)).length > 0) return undefined;

  if (choice === undefined && fallback !== undefined) {
    if (!asksForHtml(request.ctx.get('Accept'))) return 'html not accepted';
    const file = yield fallback;
    if (typeof file === 'object') choice = { via: 'fallback', name: fallback, file };
  }
  if (choice === undefined || (choice.via !== 'name' && isGuarded(choice.name))) return undefined;
  if (!precompressed) return choice;

  for (const { name: encoding, extension } of acceptedEncodings(
    request.ctx.get('Accept-Encoding'),
  )) {
    const compressedName: string = choice.name + extension;
    const file: FindResult = yield compressedName;
    if (typeof file !== 'object' || isOlder(file.stats, choice.file.stats)) continue;
    if (!isGuarded(compressedName)) return { ...choice, file, encoding };
  }
  return choice;
}

function* fileOrIndex(name: string): Search<Choice | undefined> {
  const hasSlash = name === '' || name.endsWith('/');
  const file = hasSlash ? 'folder' : yield name;
  if (file !== 'folder') return file && { via: 'name', name, file };
  const indexName = `${name}${hasSlash ? '' : '/'}index.html`;
  const index = yield indexName;
  return typeof index === 'object' ? { via: 'index', name: indexName, file: index } : undefined;
}

/**
 * A route such as `get('docs/:page')` matches every file in its folder, so it does not count as a
 * guard.
 */
function mayGuardFile(route: Route): boolean {
  return (
    takesEveryMethod(route) || route.pattern.variants.some((it) => it.at(-1)?.kind !== 'param')
  );
}

/** `a.css.br` has the same content as `a.css`, so a guard for `a.css` must cover it too. */
function withoutEncoding(name: string): string {
  const encoding = ENCODINGS.find(({ extension }) => name.endsWith(extension));
  return encoding ? name.slice(0, -encoding.extension.length) : name;
}

/**
 * A compression tool that copies the source's modification time may round it down to the
 * millisecond or second.
 */
function isOlder(compressed: BigIntStats, source: BigIntStats): boolean {
  const slack = compressed.mtimeMs % 1000n === 0n ? 999n : 1n;
  return compressed.mtimeMs + slack < source.mtimeMs;
}
