import { fileURLToPath } from 'node:url';

export interface Frame {
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):\d+\)?$/;

/** The frames of a V8 stack trace that have a file and a line, innermost first. */
export function framesOf(stack: string): Frame[] {
  return stack.split('\n').flatMap((text) => {
    const [, name = '', place, line] = FRAME.exec(text) ?? [];
    if (place === undefined) return [];
    const file = place.startsWith('file:///') ? fileURLToPath(place) : place;
    return [{ name, file, line: Number(line) }];
  });
}
