import { isAbsolute, relative } from 'node:path';
import { type Frame, framesOf } from './stack-frames.js';

/** Where the app called us. V8 formats the trace, and applies source maps, only if it is read. */
export class SourceLocation {
  declare private readonly stack: unknown;

  /** Records the caller of `method`, which must be running. */
  constructor(method: (...args: never[]) => unknown) {
    const limit = Error.stackTraceLimit;
    // Two, as the first may be a built-in such as forEach.
    Error.stackTraceLimit = 2;
    Error.captureStackTrace(this, method);
    Error.stackTraceLimit = limit;
  }

  get frame(): Frame {
    return framesOf(String(this.stack))[0] ?? { name: '', file: '<unknown>', line: 0 };
  }

  toString(): string {
    const { file, line } = this.frame;
    return `${shortPath(file)}:${line}`;
  }
}

/** A file's path from the working directory, if it is inside it. */
export function shortPath(file: string): string {
  const inside = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return inside.startsWith('..') ? file : inside;
}
