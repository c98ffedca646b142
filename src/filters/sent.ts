import type { RequestInput } from '../core/request/input.ts'
import type { Sent } from './clause.ts'

/** The parameters that are not about paging or sorting. Unlike those, their values are not trimmed. */
export function sentParams({ query, unread }: RequestInput): Sent[] {
  const taken = new Set(query.params.flatMap((param) => (unread?.has(param) ? [] : param.name)))
  const pairs = query.others.split('&')
  const found = new Map<string, Sent & { values: (string | null)[] }>()
  // The `&` keeps a leading `?` from being dropped.
  for (const [at, [whole, value]] of [...new URLSearchParams(`&${query.others}`)].entries()) {
    if (taken.has(whole)) continue
    const name = withoutIndex(whole)
    const sent = found.get(name) ?? {
      name,
      key: name.trim().toLowerCase(),
      values: [],
      listed: name !== whole,
    }
    sent.values.push(pairs[at]?.includes('=') ? value : null)
    found.set(name, sent)
  }
  return withLogicGathered([...found.values()])
}

const LOGIC = /^(?:filters?|where)\[\$?(?:and|or|not)\]\[/i

function withLogicGathered(all: readonly Sent[]): Sent[] {
  const parts = all.filter(({ name }) => LOGIC.test(name))
  const others = all.filter(({ name }) => !LOGIC.test(name))
  return parts[0] ? [...others, { ...parts[0], parts }] : others
}

const withoutIndex = (name: string): string => name.replace(/\[\d{0,9}\]$/, '')

/** Keeps `allowParams` from refusing these. */
export function markRead({ unread }: RequestInput, names: ReadonlySet<string>): void {
  for (const param of unread ?? []) if (names.has(withoutIndex(param.name))) unread?.delete(param)
}
