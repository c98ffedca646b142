import { demand, demandBooleans, demandNoOthers } from '../../contract/demand.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import { toHex } from '../cursor.ts'
import { type List, pageListing } from './page-listing.ts'
import { warnOfMissingPrefix } from './prefix.ts'
import { withJson } from './with-json.ts'

type KeyPart = Uint8Array | string | number | bigint | boolean

export interface DenoKvItem<Value = unknown> {
  key: readonly (KeyPart | symbol)[]
  value: Value
}

/** The part of Deno KV that is used. It is spelt out so that nobody needs Deno's types. */
export interface DenoKvLike {
  list(
    selector: { prefix: readonly KeyPart[] },
    options: { limit: number; batchSize: number; cursor?: string; reverse?: boolean },
  ): AsyncIterable<DenoKvItem> & { readonly cursor: string }
}

const MAX_BATCH = 500

const isKeyPart = (part: unknown): boolean =>
  part instanceof Uint8Array || ['string', 'number', 'bigint', 'boolean'].includes(typeof part)

/**
 * Pages the entries of a Deno KV store that are under a prefix, in key order or in the reverse. An item is
 * `{ key, value }`. In JSON, bytes become an object, a `Set` an array, and a `Map` an array of pairs.
 *
 * @example
 * await fromDenoKv(kv, page, { prefix: ['events'], reverse: true })
 */
export async function fromDenoKv<Value = unknown>(
  kv: DenoKvLike,
  page: Page,
  options: { prefix?: readonly KeyPart[] | undefined; reverse?: boolean | undefined } = {},
): Promise<PageResult<DenoKvItem<Value>>> {
  const { prefix = [], reverse = false, ...others } = options
  warnOfMissingPrefix(options, '[]')
  demandNoOthers('the Deno KV options', others)
  demandBooleans({ reverse })
  demand(typeof kv?.list === 'function', 'kv', 'what await Deno.openKv() gives', kv)
  demand(
    Array.isArray(prefix) && prefix.every(isKeyPart),
    'prefix',
    "an array of key parts, like ['users']",
    prefix,
  )

  // Its cursor is right after each entry, so one more entry can show whether the listing goes on.
  const list: List<DenoKvItem<Value>> = async (limit, start) => {
    const entries: DenoKvItem<Value>[] = []
    const batchSize = Math.min(limit + 1, MAX_BATCH)
    const listing = kv.list(
      { prefix },
      { limit: limit + 1, batchSize, reverse, ...(start && { cursor: start }) },
    )
    let cursor: string | undefined
    for await (const { key, value } of listing) {
      if (entries.length === limit) return { entries, cursor }
      entries.push({ key, value: withJson(value as Value) })
      cursor = listing.cursor
    }
    return { entries, cursor: undefined }
  }
  const parts = prefix.map((part) => [typeof part, part instanceof Uint8Array ? toHex(part) : `${part}`])
  return pageListing(list, `${reverse ? 'deno-reverse' : 'deno'}:${JSON.stringify(parts)}`, page)
}
