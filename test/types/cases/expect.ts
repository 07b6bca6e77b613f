type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `exactly<string>()(value)` compiles only if `value` has that very type. */
export declare function exactly<Wanted>(): <Actual>(
  value: Actual,
  ...proof: Equal<Wanted, Actual> extends true ? [] : [never]
) => void;

// @ts-expect-error a narrower type is not the same
exactly<string>()('' as 'a' | '');
// @ts-expect-error nor is any
exactly<string>()(JSON.parse(''));
