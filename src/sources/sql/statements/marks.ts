// Parameters must be bound in the order of a statement's text, but its parts are not always written in that order, and
// one can be used twice. So each value first stands in the text as a number between two NULs, which SQL cannot hold.

export interface Marks<Value> {
  /** The text that stands for a value. */
  mark(value: Value): string
  /** Replaces the marks in a text, from left to right. */
  fill(text: string, write: (value: Value) => string): string
}

export function marks<Value>(): Marks<Value> {
  const values: Value[] = []
  return {
    mark: (value: Value): string => `\0${values.push(value) - 1}\0`,
    fill: (text: string, write: (value: Value) => string): string =>
      text
        .split('\0')
        .map((part, at) => (at % 2 ? write(values[Number(part)] as Value) : part))
        .join(''),
  }
}
