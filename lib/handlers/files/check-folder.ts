import type { Folder } from './choose-file.js';
import { findFile } from './find-file.js';
import { statIfExists } from './stat.js';

/** Says what is wrong if the `dir` or the `fallback` of a `static` route is not on the disk. */
export async function problemWithFolder({ dir, fallback }: Folder): Promise<string | undefined> {
  if (!(await statIfExists(dir))?.isDirectory()) {
    return `cannot find the folder ${dir}. A relative dir starts from the working directory.`;
  }
  if (fallback === undefined || typeof (await findFile(dir, fallback)) === 'object') {
    return undefined;
  }
  return `cannot find its fallback ${fallback} in ${dir}.`;
}
