import { OrionError, unknownName } from '../base/orion-error.js';

/** The blocks that `concern` defines and `implements` runs. */
export class Concerns {
  readonly #blocks = new Map<string, () => void>();
  readonly #running: string[] = [];

  define(name: string, block: () => void): void {
    if (this.#blocks.has(name)) {
      throw new OrionError('This concern is already defined. Choose another name.');
    }
    this.#blocks.set(name, block);
  }

  run(name: string): void {
    const block = this.#blocks.get(name);
    if (block === undefined) {
      const { message } = unknownName('concern', name, [...this.#blocks.keys()]);
      throw new OrionError(`${message} Define a concern before you implement it.`);
    }
    if (this.#running.includes(name)) {
      const cycle = [...this.#running.slice(this.#running.indexOf(name)), name].join(' → ');
      throw new OrionError(
        `These concerns implement each other in a cycle: ${cycle}. Remove one of the implements() calls.`,
      );
    }
    this.#running.push(name);
    try {
      block();
    } finally {
      this.#running.pop();
    }
  }
}
