// What a JSON body holds besides its items. Servers agree on the words, but not on their case or place,
// so a field is known by its path in lower case and without punctuation: `paging.next`, `meta.hasmore`.

export type Members = Record<string, unknown>

export const members = (value: unknown): Members =>
  value && typeof value === 'object' ? (value as Members) : {}

export type Fields = readonly (readonly [path: string, value: unknown])[]

const MAX_DEPTH = 3
/** Only these objects are about the page. Any other may be data, with a `next` or `total` of its own. */
const ABOUT_THE_PAGE =
  /^(?:d|data|results?|meta(?:data)?|responsemetadata|info|links?|pag(?:e|es|ing|inate|ination|er|einfo|eable)|cursors?|(?:hydra)?view|first|prev(?:ious)?|next(?:page)?|last)$/

const plainName = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '')

/** `[{ rel: 'next', href }]` as `{ next: href }`. */
const byRelation = (links: unknown[]): Members =>
  Object.fromEntries(links.map(members).map((link) => [link.rel ?? link.relation, link.href ?? link.url]))

export function fieldsOf(body: unknown, items: unknown, prefix = '', depth = 1): Fields {
  if (body === items || depth > MAX_DEPTH) return []
  return Object.entries(Array.isArray(body) ? byRelation(body) : members(body)).flatMap(
    ([key, value]): Fields => {
      const name = plainName(key)
      if (value === items) return []
      const opens = members(value) === value && ABOUT_THE_PAGE.test(name)
      return opens ? fieldsOf(value, items, `${prefix}${name}.`, depth + 1) : [[prefix + name, value]]
    },
  )
}

/** The values whose path ends as `pattern` does. */
export function valuesAt(fields: Fields, pattern: string): unknown[] {
  const path = new RegExp(`(?:^|\\.)(?:${pattern})$`)
  return fields.filter(([name]) => path.test(name)).map(([, value]) => value)
}

/** The array of items, and the name that it has. */
export function findItems(body: unknown): { name: string; items: unknown[] } | undefined {
  const { items, value, d, data } = members(body)
  const usual = Object.entries({ '': body, items, value, results: members(d).results, data })
  const arrays = (entries: [string, unknown][]): [string, unknown[]][] =>
    entries.filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]))
  const any = arrays(Object.entries(members(body)))
  const likely = any.length > 1 ? any.filter(([name]) => !/^_?(?:errors|warnings|links?)$/i.test(name)) : any
  const found = arrays(usual)[0] ?? (likely.length === 1 ? likely[0] : undefined)
  return found && { name: found[0], items: found[1] }
}
