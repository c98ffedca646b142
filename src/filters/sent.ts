import type { Input } from '../contract/dialect.ts'

/** A query parameter, with every value that it was sent with. */
export interface Sent {
  /** Without the `[]` or `[0]` at its end. */
  name: string
  /** The name, trimmed and in lower case. */
  key: string
  /** Each name that it came under. */
  spellings: string[]
  /** Null if the name came without `=`. */
  values: (string | null)[]
  /** The name ended in `[]` or `[0]`, so each value is one entry of a list. */
  listed: boolean
  /** Strapi spreads one `or` over several parameters, as in `filters[$or][0][id]=1`. This is them all. */
  parts?: Sent[]
}

/** The parameters that are not about paging or sorting. `groupOf` is the same for two names of one, and undefined for the handler's. */
export function sentParams(input: Input, groupOf: (name: string) => string | undefined): Sent[] {
  const found = new Map<string, Sent>()
  for (const { name: whole, value } of input.unread()) {
    const name = whole.replace(/\[\d{0,9}\]$/, '')
    const key = name.trim().toLowerCase()
    const group = groupOf(name)
    if (group === undefined) continue
    const sent = found.get(group) ?? { name, key, spellings: [], values: [], listed: name !== whole }
    sent.spellings.push(whole)
    sent.values.push(value)
    found.set(group, sent)
  }
  return withLogicGathered([...found.values()])
}

const LOGIC = /^(?:filters?|where)\[\$?(?:and|or|not)\]\[/i

function withLogicGathered(all: Sent[]): Sent[] {
  const parts = all.filter(({ name }) => LOGIC.test(name))
  if (!parts[0]) return all
  const whole = { ...parts[0], parts, spellings: parts.flatMap(({ spellings }) => spellings) }
  return [...all.filter(({ name }) => !LOGIC.test(name)), whole]
}

/** Every value of a parameter that holds an expression. An empty one is no filter. */
export const textsOf = ({ values }: Sent): string[] =>
  values.filter((value): value is string => !!value?.trim())
