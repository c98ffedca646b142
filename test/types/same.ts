type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false

/** Compiles with `true` only if the two types are the same. `any` is the same as nothing else. */
export const same = <A, B>(equal: Equal<A, B>) => equal
