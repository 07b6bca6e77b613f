/** The end of an edge: a node that its parent reaches by a literal. */
export interface Child {
  readonly parent: object | undefined;
  readonly text: string;
  /** Of the texts from the root down to here. */
  readonly hash: number;
}

/**
 * A tree's literal edges in one open-addressed table. Against a Map on each node, a look-up needs
 * no substring and visits a third as many places in memory. Only declared routes fill it.
 */
export class Edges<Node extends Child> {
  private table: (Node | undefined)[] = new Array<undefined>(16).fill(undefined);
  private count = 0;

  /** The child of `parent` that is spelled like `path` from `start` to `end`. */
  find(parent: Node, hash: number, path: string, start: number, end: number): Node | undefined {
    const { table } = this;
    for (let at = spread(hash); ; at++) {
      const node = table[at & (table.length - 1)];
      if (node === undefined) return undefined;
      if (node.parent === parent && spells(node.text, path, start, end)) return node;
    }
  }

  add(node: Node): void {
    if (++this.count * 4 > this.table.length) {
      const nodes = this.table.filter((it) => it !== undefined);
      this.table = new Array<undefined>(this.table.length * 2).fill(undefined);
      for (const old of nodes) this.place(old);
    }
    this.place(node);
  }

  private place(node: Node): void {
    const mask = this.table.length - 1;
    let at = spread(node.hash);
    while (this.table[at & mask] !== undefined) at++;
    this.table[at & mask] = node;
  }
}

/** Adds a character to a hash, within the integers that V8 need not box. */
export function mix(hash: number, code: number): number {
  return (Math.imul(hash, 131) + code) & 0x3fffffff;
}

export function mixText(hash: number, text: string): number {
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** Keeps `v1`, `v2` and `v3` from crowding into neighbouring places. */
function spread(hash: number): number {
  const product = Math.imul(hash, 0x2545f491);
  return (product ^ (product >>> 15)) & 0x1fffffff;
}

// A loop, as a call to `startsWith` costs more than a segment's few characters.
function spells(text: string, path: string, start: number, end: number): boolean {
  if (text.length !== end - start) return false;
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) !== path.charCodeAt(start + at)) return false;
  }
  return true;
}
