// Deno KV stores values that JSON writes as `{}`. Each is given a `toJSON`, and is otherwise left as it is.

function toJsonOf(value: object): (() => unknown) | undefined {
  if (value instanceof Map || value instanceof Set) return () => [...value]
  if (value instanceof ArrayBuffer) return () => new Uint8Array(value)
  if (value instanceof DataView) return () => new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
  return value instanceof RegExp || value instanceof Error ? () => `${value}` : undefined
}

function partsOf(value: object): Iterable<unknown> {
  if (value instanceof Map) return [...value].flat()
  if (value instanceof Set) return value
  return ArrayBuffer.isView(value) ? [] : Object.values(value)
}

/** The value has just been read from the store, so nothing else holds it. */
export function withJson<Value>(value: Value): Value {
  // A loop over a set reaches what is added to it meanwhile, and nothing twice.
  const all = new Set<unknown>([value])
  for (const one of all) {
    if (typeof one !== 'object' || one === null) continue
    const toJSON = toJsonOf(one)
    if (toJSON) Reflect.defineProperty(one, 'toJSON', { value: toJSON, configurable: true })
    for (const part of partsOf(one)) all.add(part)
  }
  return value
}
