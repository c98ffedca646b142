import { demand } from '../../../../contract/demand.ts'
import type { Condition } from '../../../../contract/filter.ts'
import { NULL } from '../../../keyset/value.ts'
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

/** A cursor has the types of its own columns, which saves a query for each page of a plain walk. */
async function typesFor({ ofQueries, indexed, values = [] }: Columns): Promise<Types> {
  const shown = values.flatMap((value) => typeShownBy(value) ?? [])
  const types = new Map<string, ColumnType>()
  for (const { probe, fields } of ofQueries) {
    const found = shown.length === fields.length ? shown : await typesOf(probe, fields)
    for (const [at, field] of fields.entries()) {
      const type = found[at] as ColumnType
      types.set(
        syntax.column(field),
        type.kind === 'number' ? { ...type, isIndexed: indexed.includes(field) } : type,
      )
    }
  }
  return types
}

/** A scale that is too large, a mix of collations, a bad date, and operands of the wrong types. */
const BAD_VALUE = [1425, 1267, 1270, 1271, 1292, 1525, 4078, 4079]

function rejectsValue(error: unknown): boolean {
  // ORMs wrap the driver's error.
  const { errno, cause } = Object(error) as { errno?: number; cause?: { errno?: number } }
  return BAD_VALUE.includes(errno ?? cause?.errno ?? 0)
}

/** The types are known already, so only the values that do not fit are sent to be screened. */
function typedBy(typeOf: (column: string) => ColumnType): Typed {
  function sentFor(condition: Condition): Sent[] {
    if (!/^(?:eq|ne|[lg]te?|in)$/.test(condition.op)) return []
    const field = `${condition.field}`
    const unfit = [condition.value].flat().filter((value) => !fits(value, typeOf(syntax.column(field))))
    return unfit.map((value) => ({ field, text: `${value}` }))
  }
  return { sentFor, sentAs: () => [], screen: async ([unfit]) => unfit, rejectsValue, rejectedParam: () => 0 }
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
    knowing: async (columns: Columns): Promise<Engine> => mysqlWith(await typesFor(columns)),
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
    limit: (count: number): string => `LIMIT ${count}`,
    reusesParams: false,
    maxParams: 65_535,
    prefer: (condition: string): string => condition,
    capture: (column: string): string => capture(column, typeOf(column)),
    read,
    bind: (value, _position, column) => bind(value, typeOf(column)),
    typed: typedBy(typeOf),
  }
}

export const mysql: Engine = /* @__PURE__ */ mysqlWith(/* @__PURE__ */ new Map())
