import type { Input, Outcome, Reply } from '../contract/dialect.ts'

const SINGLE = 'application/vnd.pgrst.object+json'

/** Supabase's `.single()` asks for one object in place of an array, and for an error if there is not just one. */
export function replyWithOne({ items, hasMore, ask }: Outcome, input: Input): Reply | undefined {
  if (!input.header('accept')?.toLowerCase().includes(SINGLE)) return undefined
  // The client's own limit is part of its question, but the default limit is not.
  const isCut = hasMore && !ask.limit
  if (items.length === 1 && !isCut) return { status: 200, body: items[0], type: SINGLE }
  const body = {
    code: 'PGRST116',
    message: 'JSON object requested, multiple (or no) rows returned',
    details: `The result contains ${isCut ? 'more than ' : ''}${items.length} rows`,
    hint: null,
  }
  return { status: 406, body, type: 'application/json' }
}
