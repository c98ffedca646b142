// What Supabase's client asks of a response, besides its rows.

import type { Input, Outcome, Reply } from '../contract/dialect.ts'
import { invalid, PaginationError } from '../contract/error.ts'

const SINGLE = 'application/vnd.pgrst.object+json'

/** Supabase's `.single()` asks for one object in place of an array, and for an error if there is not just one. */
function replyWithOne({ items, hasMore, ask }: Outcome, input: Input): Reply | undefined {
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

const OTHER_BODY = /^(?:text\/csv|application\/(?:geo\+json|vnd\.pgrst\.plan))/i

/** Items come whole, so they have every column that exists. Only items that are all alike show which those are. */
function checkColumns(select: string, items: readonly unknown[]): void {
  const [columns = [], ...others] = items.map((item) => Object.keys(Object(item)))
  if (columns.length === 0 || others.some(({ length }) => length !== columns.length)) return
  const names = select.split(',').map((name) => name.replaceAll('"', '').trim())
  const lacking = names.find((name) => /^\w+$/.test(name) && !items.some((item) => name in Object(item)))
  if (lacking) throw invalid('select', `a list of the items' fields (${columns.join(', ')})`, lacking)
}

/** It throws if the client would take the items for something else. */
export function replyToPostgrest(outcome: Outcome, input: Input): Reply | undefined {
  const { allowParams, filters, formats } = input.settings
  const accept = input.header('accept') ?? ''
  const [select] = allowParams?.includes('select') || filters?.fields.select ? [] : input.all(['select'])
  if (select && OTHER_BODY.test(accept) && !formats?.some(({ types }) => types.includes(accept)))
    throw new PaginationError('not_acceptable', 'This endpoint cannot send that format. Ask for JSON.', {
      status: 406,
    })
  // Without `allowParams`, the handler may have its own meaning for it.
  if (select && allowParams) checkColumns(select.value, outcome.items)
  return replyWithOne(outcome, input)
}
