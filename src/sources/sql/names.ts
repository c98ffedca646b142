// The names of columns are compared as SQL compares them, whatever their letter case.

export const same = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase()

export const has = (names: readonly string[], name: string): boolean =>
  names.some((other) => same(name, other))
