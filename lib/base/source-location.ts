import { isAbsolute, relative } from 'node:path';
import { type Frame, framesOf } from './stack-frames.js';

/**
 * The line of the app that called Orion. It is cheap to create, because V8 formats the stack trace
 * and applies source maps only when the trace is read.
 */
export class SourceLocation {
  declare private readonly stack: unknown;

  /** Records the caller of `method`, which must be running. */
  constructor(method: (...args: never[]) => unknown) {
    const limit = Error.stackTraceLimit;
    // The first frame may be a built-in such as `forEach`, so keep two.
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

/** The path relative to the working directory. A path outside that directory is left as it is. */
export function shortPath(file: string): string {
  const inside = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return inside.startsWith('..') ? file : inside;
}
