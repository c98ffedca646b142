import { demand, demandNoOthers } from '../../contract/demand.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import { type List, pageListing } from './page-listing.ts'
import { checkWithin, warnOfMissingPrefix } from './prefix.ts'

export interface R2Item {
  key: string
  size: number
  etag: string
  uploaded: Date
}

/** The part of an R2 bucket that is used. It is spelt out so that nobody needs Cloudflare's types. */
export interface R2Like {
  list(options: { prefix: string; limit: number; cursor?: string }): Promise<{
    objects: R2Item[]
    truncated: boolean
    cursor?: string
  }>
}

/**
 * Pages the objects of an R2 bucket, in key order. An item is `{ key, size, etag, uploaded }`.
 *
 * @example
 * await fromR2(env.BUCKET, page, { prefix: 'photos/' })
 */
export async function fromR2(
  bucket: R2Like,
  page: Page,
  options: { prefix?: string | undefined } = {},
): Promise<PageResult<R2Item>> {
  const { prefix = '', ...others } = options
  warnOfMissingPrefix(options, "''")
  demandNoOthers('the R2 options', others)
  demand(typeof bucket?.list === 'function', 'bucket', 'an R2 binding', bucket)
  demand(typeof prefix === 'string', 'prefix', 'a string', prefix)

  const list: List<R2Item> = async (limit, cursor) => {
    const batch = await bucket.list({ prefix, limit, ...(cursor && { cursor }) })
    return {
      entries: batch.objects.map(({ key, size, etag, uploaded }) => ({ key, size, etag, uploaded })),
      cursor: batch.truncated ? batch.cursor : undefined,
    }
  }
  const result = await pageListing(list, `r2:${prefix}`, page)
  checkWithin(prefix, result.items, page)
  return result
}
