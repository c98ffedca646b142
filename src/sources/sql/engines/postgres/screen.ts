// A value that does not fit its column makes the statement fail, and that aborts the user's transaction. So the
// columns' types are looked up first, and the values are checked against them here. From version 16 on, the
// server can be asked about the rest without failing.
//
// Types are remembered, but only to let values pass. If a migration has changed one, the statement fails as it
// would have without this check. A value is refused only by types that have just been read.

import type { Verdict } from '../../../filter/postgres-input.ts'
import { postgresReads } from '../../../filter/postgres-input.ts'
import type { Probe, Sent } from '../engine.ts'
import { column } from '../standard.ts'

/** Its name, its category in `pg_type`, and an enum's labels. */
type Type = [name: string, category: string, labels: string[]]

interface Types {
  /** Whether the server has `pg_input_is_valid`. */
  canValidate: boolean
  byField: ReadonlyMap<string, Type>
}

const MAX_REMEMBERED = 200

/** By the text of the user's query. */
const remembered = /* @__PURE__ */ new Map<string, Types>()

// `coalesce` turns a domain into its base type.
const typeOf = (field: string): string =>
  '(SELECT json_build_array(format_type(t.oid, -1), t.typcategory, ARRAY(SELECT enumlabel FROM pg_catalog.pg_enum WHERE enumtypid = t.oid)) ' +
  `FROM pg_catalog.pg_type t WHERE t.oid = pg_typeof(coalesce((SELECT ${column(field)} FROM _page_rows AS paged LIMIT 0), NULL)))`

/** The letter keeps a plugin that parses JSON away from it. */
async function readJson<Result>(probe: Probe, json: string, params: readonly string[] = []): Promise<Result> {
  return JSON.parse(`${await probe.read(`'j' || ${json}::text`, params)}`.slice(1))
}

async function lookUp(probe: Probe, sent: readonly Sent[]): Promise<Types> {
  const fields = [...new Set(sent.map(({ field }) => field))]
  const json = `json_build_array(current_setting('server_version_num'), ARRAY[${fields.map(typeOf)}])`
  const [version, types] = await readJson<[string, Type[]]>(probe, json)
  const found = fields.map((field, at) => [field, types[at] as Type] as const)
  const byField = new Map([...(remembered.get(probe.sql)?.byField ?? []), ...found])
  const all = { canValidate: Number(version) >= 160_000, byField }
  if (remembered.size >= MAX_REMEMBERED) remembered.clear()
  remembered.set(probe.sql, all)
  return all
}

const isMoment = (type: string): boolean => /^(?:date$|timestamp)/.test(type)

function verdictOn({ text, as }: Sent, [name, category, labels]: Type): Verdict {
  if (as === 'numeric') return name !== 'real' || postgresReads(name, text)
  if (as) return (as === name || (isMoment(as) && isMoment(name))) && postgresReads(as, text)
  if (category === 'E') return labels.includes(text)
  return category === 'S' ? !text.includes('\0') : postgresReads(name, text)
}

function passes(sent: Sent, { canValidate, byField }: Types): boolean {
  const type = byField.get(sent.field)
  return type !== undefined && (verdictOn(sent, type) ?? !canValidate)
}

export async function screen(sent: readonly Sent[], probe: Probe): Promise<Sent | undefined> {
  const known = remembered.get(probe.sql)
  if (sent.every((one) => known && passes(one, known))) return undefined
  const types = await lookUp(probe, sent)
  const typeFor = ({ field }: Sent): Type => types.byField.get(field) as Type
  const doubtful = sent.filter((one) => !passes(one, types))
  const refused = doubtful.find((one) => verdictOn(one, typeFor(one)) === false)
  if (refused || doubtful.length === 0) return refused

  const pairs = JSON.stringify(doubtful.map((one) => [one.text, one.as ?? typeFor(one)[0]]))
  const list = `json_array_elements(${probe.placeholder}::text::json) WITH ORDINALITY AS sent (pair, place)`
  const first = `(SELECT coalesce(min(place), 0) FROM ${list} WHERE NOT pg_input_is_valid(pair ->> 0, pair ->> 1))`
  return doubtful[(await readJson<number>(probe, first, [pairs])) - 1]
}
