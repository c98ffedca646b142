import { demand } from '../../../../contract/demand.ts'
import type { Condition } from '../../../../contract/filter.ts'
import { invalidCursor } from '../../../cursor.ts'
import { comparesValues } from '../../../filter/compares-values.ts'
import { NULL, type Value } from '../../../keyset/value.ts'
import type { Columns, Engine, Probe, Sent, Typed } from '../engine.ts'
import type { ColumnType } from './column-types.ts'
import { typesOf } from './column-types.ts'
import { bind, capture, checkCopied, read, typeShownBy } from './cursor-values.ts'
import { asServed } from './dates.ts'
import { checkLongValue } from './long-values.ts'
import { canBound, fits, spellingFor } from './spelling.ts'
import { syntax } from './syntax.ts'

/** By each column's name in SQL. */
type Types = ReadonlyMap<string, ColumnType>

/** A stored column is compared as it is sorted. But the user may list a division in `indexes` by mistake. */
const DIVIDES = /(?<!\*)\/(?!\*)|\bavg\b/i

async function typesFor({ ofQueries, indexed }: Columns): Promise<Types> {
  const types = new Map<string, ColumnType>()
  for (const { probe, fields } of ofQueries)
    for (const [at, type] of (await typesOf(probe, fields)).entries()) {
      const field = fields[at] as string
      types.set(
        syntax.column(field),
        type.kind === 'number'
          ? { ...type, isIndexed: indexed.includes(field) && !DIVIDES.test(probe.sql) }
          : type,
      )
    }
  return types
}

/** A cursor has the types of its own columns, which saves a query for each page of a plain walk. */
async function knowing(columns: Columns): Promise<Engine> {
  const { ofQueries, values = [] } = columns
  const names = ofQueries.flatMap(({ fields }) => fields.map(syntax.column))
  const shown = values.flatMap((value) => typeShownBy(value) ?? [])
  if (shown.length < names.length) return mysqlWith(await typesFor(columns))
  async function wasMisled(): Promise<boolean> {
    const engine = mysqlWith(await typesFor(columns))
    return values.some((value, at) => !engine.bind(value, 0, names[at] as string))
  }
  function readOrRefuse(captured: unknown): Value {
    if (typeof captured !== 'string') throw invalidCursor()
    return read(captured)
  }
  const types = new Map(names.map((name, at) => [name, shown[at] as ColumnType]))
  return { ...mysqlWith(types), wasMisled, read: readOrRefuse }
}

/** Marks a value that fits its column, but may not be able to bound a range. */
const BOUND = 'bound'

/** The types are known already, so most values need no query to be screened. */
function typedBy(typeOf: (column: string) => ColumnType): Typed {
  function sentFor(condition: Condition): Sent[] {
    if (!comparesValues(condition)) return []
    const { field, op, value } = condition
    const type = typeOf(syntax.column(`${field}`))
    return [value].flat().flatMap((one): Sent[] => {
      const sent = { field: `${field}`, text: `${one}` }
      if (!fits(one, type)) return [sent]
      return /^[lg]/.test(op) ? [{ ...sent, as: BOUND }] : []
    })
  }
  async function screen(all: readonly Sent[], probe: Probe): Promise<Sent | undefined> {
    for (const sent of all)
      if (sent.as !== BOUND || !(await canBound(sent.text, typeOf(syntax.column(sent.field)), probe)))
        return sent
    return undefined
  }
  return { sentFor, sentAs: () => [], screen, rejectsValue: () => false, rejectedParam: () => 0 }
}

function mysqlWith(types: Types): Engine {
  function typeOf(column: string): ColumnType {
    const type = types.get(column)
    demand(type, 'a column', 'named in the key, the sort, the filter or indexes', column)
    return type
  }
  return {
    name: 'mysql',
    spelling: spellingFor(typeOf),
    nullsLast: false,
    unionKeepsOrder: false,
    joinKeepsOrder: false,
    computesSkipped: false,
    mergesUnions: false,
    ordersByTies: false,
    countsUnordered: true,
    seeksByOr: true,
    seeksNullsApart: false,
    isRanked: (field: string): boolean => types.get(syntax.column(field))?.kind === 'listed',
    indexesDates: true,
    knowing,
    served: {
      sample: (expression: string): string => `coalesce(${expression}, DATE '2000-01-01')`,
      condition: asServed,
    },
    async checkPlace(terms, values, probe): Promise<void> {
      for (const [at, { field }] of terms.entries())
        await checkLongValue(field, values[at] ?? NULL, typeOf(syntax.column(field)), probe)
    },
    checkCopied,
    operand: (column: string): string => column,
    equals: (): string => '=',
    fence: 'LIMIT 18446744073709551615',
    fenceRounds: true,
    limit: (count: number): string => `LIMIT ${count}`,
    reusesParams: false,
    maxParams: 65_535,
    prefer: (condition: string): string => condition,
    capture: (column: string): string => capture(column, typeOf(column)),
    read,
    bind: (value, _position, column) => bind(value, typeOf(column), column),
    typed: typedBy(typeOf),
  }
}

export const mysql: Engine = /* @__PURE__ */ mysqlWith(/* @__PURE__ */ new Map())
