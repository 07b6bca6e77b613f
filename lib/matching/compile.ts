import type { PathRules, Route } from '../route/route.js';
import { Entry } from './compiled-route.js';
import { Matcher } from './matcher.js';
import { RouteIndex } from './route-index.js';
import { SlotPool } from './param-slots.js';
import { findUnreachable } from './unreachable.js';

export interface Compiled {
  readonly matcher: Matcher;
  readonly warnings: readonly Error[];
}

/** Routes become an index. Each is checked against those before it as it goes in. */
export function compile(routes: readonly Route[], { sensitive, strict }: PathRules): Compiled {
  const rules = { sensitive, strict };

  const index = new RouteIndex(rules);
  const slots = new SlotPool();
  const warnings: Error[] = [];
  const entries = routes.map((route) => {
    const entry = new Entry(route, rules, slots);
    const unreachable = findUnreachable(entry, index, rules);
    if (unreachable) warnings.push(unreachable);
    index.add(entry);
    return entry;
  });
  return { matcher: new Matcher(entries, index, rules), warnings };
}
