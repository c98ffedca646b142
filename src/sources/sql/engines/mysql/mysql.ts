import { demand } from '../../../../contract/demand.ts'
import type { Condition } from '../../../../contract/filter.ts'
import { invalidCursor } from '../../../cursor.ts'
import { NULL, type Value } from '../../../keyset/value.ts'
import type { Columns, Engine, Sent, Typed } from '../engine.ts'
import type { ColumnType } from './column-types.ts'
import { typesOf } from './column-types.ts'
import { bind, capture, read, typeShownBy } from './cursor-values.ts'
import { asServed } from './dates.ts'
import { checkLongValue } from './long-values.ts'
import { fits, spellingFor } from './spelling.ts'
import { syntax } from './syntax.ts'

/** By each column's name in SQL. */
type Types = ReadonlyMap<string, ColumnType>

async function typesFor({ ofQueries, indexed }: Columns): Promise<Types> {
  const types = new Map<string, ColumnType>()
  for (const { probe, fields } of ofQueries)
    for (const [at, type] of (await typesOf(probe, fields)).entries()) {
      const field = fields[at] as string
      types.set(
        syntax.column(field),
        type.kind === 'number' ? { ...type, isIndexed: indexed.includes(field) } : type,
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

/** The types are known already, so only the values that do not fit are sent to be screened. */
function typedBy(typeOf: (column: string) => ColumnType): Typed {
  function sentFor(condition: Condition): Sent[] {
    if (!/^(?:eq|ne|[lg]te?|in)$/.test(condition.op)) return []
    const field = `${condition.field}`
    const unfit = [condition.value].flat().filter((value) => !fits(value, typeOf(syntax.column(field))))
    return unfit.map((value) => ({ field, text: `${value}` }))
  }
  return {
    sentFor,
    sentAs: () => [],
    screen: async ([unfit]) => unfit,
    rejectsValue: () => false,
    rejectedParam: () => 0,
  }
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
