import { demand, demandNoOthers } from '../../contract/demand.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import { type List, pageListing } from './page-listing.ts'
import { checkWithin, warnOfMissingPrefix } from './prefix.ts'

const MAX_KEYS_PER_GET = 100

/** The part of a KV namespace that is used. It is spelt out so that nobody needs Cloudflare's types. */
export interface KVLike {
  list(options: { prefix: string; limit: number; cursor?: string }): Promise<{
    keys: { name: string; metadata?: unknown }[]
    list_complete: boolean
    cursor?: string
  }>
  get(keys: string[], type: 'text'): Promise<Map<string, string | null>>
}

export interface KVOptions {
  /** End a tenant's prefix with a separator. Default: every key is listed. */
  prefix?: string | undefined
  /** Also fetches each key's value. */
  values?: 'json' | 'text' | undefined
}

export interface KVItem<Value = unknown, Metadata = unknown> {
  key: string
  metadata: Metadata | null
  /** With `values`. It is null for a key that was deleted after it was listed. */
  value?: Value | null
}

/** The single form is not in `KVLike`, which a user's own wrapper may have been written to fit. */
const getOne = (namespace: KVLike, key: string): Promise<string | null> =>
  (namespace as unknown as { get(key: string, type: 'text'): Promise<string | null> }).get(key, 'text')

async function getAll(
  namespace: KVLike,
  keys: string[],
  size = MAX_KEYS_PER_GET,
): Promise<(string | null)[]> {
  const texts: (string | null)[] = []
  for (let at = 0; at < keys.length; at += size) {
    const some = keys.slice(at, at + size)
    try {
      const found = await namespace.get(some, 'text')
      // workerd leaves some names out of the Map, such as `42` and `__proto__`. A missing key is in it, as null.
      const each = some.map((key) => (found.has(key) ? (found.get(key) ?? null) : getOne(namespace, key)))
      texts.push(...(await Promise.all(each)))
    } catch (error) {
      // One bulk get returns at most 25 MB.
      if (some.length === 1 || !/\b413\b/.test(`${error}`)) throw error
      texts.push(...(await getAll(namespace, some, Math.ceil(some.length / 2))))
    }
  }
  return texts
}

function parse(key: string, text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return demand(false, `the value of the key ${JSON.stringify(key)}`, 'JSON', text)
  }
}

/**
 * Pages the keys of a KV namespace, in key order. An item is `{ key, metadata }`. With `values` it also has a
 * `value`, which is null if the key has just been deleted. Values are read 100 at a time, but a key that is a whole
 * number costs a call of its own. The total is known only if a request by offset reaches the last key. An offset can
 * take ten `list` calls, and the free plan allows 1,000 a day.
 *
 * @example
 * await fromKV<{ name: string }>(env.KV, page, { prefix: 'user:', values: 'json' })
 */
export async function fromKV<Value = unknown, Metadata = unknown>(
  namespace: KVLike,
  page: Page,
  options: KVOptions = {},
): Promise<PageResult<KVItem<Value, Metadata>>> {
  const { prefix = '', values, ...others } = options
  warnOfMissingPrefix(options, "''")
  demandNoOthers('the KV options', others)
  demand(typeof namespace?.list === 'function', 'namespace', 'a KV binding', namespace)
  demand(typeof prefix === 'string', 'prefix', 'a string', prefix)
  demand(values === undefined || values === 'json' || values === 'text', 'values', '"json" or "text"', values)

  const list: List<KVItem<Value, Metadata>> = async (limit, cursor) => {
    const batch = await namespace.list({ prefix, limit, ...(cursor && { cursor }) })
    return {
      entries: batch.keys.map(({ name, metadata = null }) => ({
        key: name,
        metadata: metadata as Metadata | null,
      })),
      cursor: batch.list_complete ? undefined : batch.cursor,
    }
  }
  const result = await pageListing(list, `kv:${prefix}`, page)
  checkWithin(prefix, result.items, page)
  if (!values) return result
  const texts = await getAll(
    namespace,
    result.items.map((item) => item.key),
  )
  const items = result.items.map((item, index) => {
    const text = texts[index] ?? null
    return {
      ...item,
      value: (values === 'json' && text !== null ? parse(item.key, text) : text) as Value | null,
    }
  })
  return { ...result, items }
}
