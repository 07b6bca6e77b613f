import type { MediaType } from '../../http/media-type.js';

// Views are synchronous, so no other request can come between setting this and reading it.
let current: MediaType | undefined;

/** The media type of the view that is being rendered. Nested views use the same type. */
export function outputType(): MediaType | undefined {
  return current;
}

export function withOutputType<T>(type: MediaType, work: () => T): T {
  const outer = current;
  current = type;
  try {
    return work();
  } finally {
    current = outer;
  }
}
