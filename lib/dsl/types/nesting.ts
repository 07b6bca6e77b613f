import type { AnyParams } from '../../route/params.js';
import type { CamelCase, Singular } from './inflection.js';

/** What the compiler knows about the resources around a block. */
export interface Nesting {
  /** The parent ids that a shallow member's path leaves out. */
  ids: PropertyKey;
  shallow: boolean;
  /** The params of the innermost resource's collection. */
  collection: unknown;
}

// `& {}` hides the alias, so a user's declaration file inlines the type and needs no import.
export type Unnested = {
  ids: never;
  shallow: false;
  collection: AnyParams;
} & {};

export type IdOf<Name extends string, Id extends string, One extends string> = [Id] extends [never]
  ? `${CamelCase<[One] extends [never] ? Singular<Name> : One>}Id`
  : Id;

export type IdParams<Name extends string, Id extends string> = string extends Name
  ? AnyParams
  : Record<Id, string>;

export type IsShallow<Given, Outer extends Nesting> = [Given] extends [never]
  ? Outer['shallow']
  : Given & boolean;
