// A table of Drizzle's relational queries. Its versions 0.45 and 1.0 spell these in different ways, and nothing
// outside this file knows which is in use.

import { demand } from '../../../../contract/demand.ts'
import type { Statement } from '../../../sql/statements/fragments.ts'
import type { Field } from '../fields.ts'
import { kindOf, TABLE_COLUMNS } from '../fields.ts'

export interface Sql {
  as(alias: string): unknown
}

export type SqlTag = ((texts: TemplateStringsArray, ...parts: unknown[]) => Sql) & { raw(text: string): Sql }

/** A piece of SQL on a table's columns. */
export type Expression = (columns: Record<string, unknown>, sql: SqlTag) => Sql

/** The arguments of `findMany`. */
export interface Config {
  columns?: object
  where?: unknown
  extras?: unknown
  with?: Record<string, Config | boolean | undefined>
}

export interface Query {
  toSQL(): Statement
  _toSQL(): { builtQuery: Statement }
  execute(): PromiseLike<unknown>
}

/** A relation to one row. */
export interface Link {
  table: string
  /** The names of the columns that are equal, at its two ends. */
  from: string[]
  to: string[]
  /** A condition that the relation itself has. */
  where?: unknown
}

export interface Table {
  columns: Record<string, Field & { notNull?: boolean }>
  /** One of the `extras` of a query. In the items it takes the place of a column of that name. */
  extra(config: Config, name: string, isRelated: boolean): Expression | undefined
  link(name: string): Link | undefined
  /** `findMany`, with more extras and conditions. `ofRelation` is the `where` of a `Link`. */
  find(config: Config, extras: Record<string, Expression>, ours: Expression[], ofRelation?: unknown): Query
}

interface Relation {
  // In 0.45:
  config?: { fields?: object[]; references?: object[] }
  relationName?: string
  sourceTable: object
  referencedTable: object
  // In 1.0:
  targetTableName: string
  sourceColumns: { _: { key: string } }[]
  targetColumns: { _: { key: string } }[]
  where?: unknown
  through?: unknown
  isFilterReversed?: boolean
}

interface TableConfig {
  columns: Table['columns']
  relations: Record<string, Relation | undefined>
}

interface Builder {
  table: Record<symbol, Table['columns']>
  tableConfig: TableConfig
  findMany(config: object): Query
}

export type Builders = Record<string, Builder | undefined>

const mapValues = <From, To>(
  record: Record<string, From>,
  change: (value: From, name: string) => To,
): object => Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]))

/** Drizzle takes a function in place of most arguments. */
const resolved = <Result>(given: unknown, ...args: unknown[]): Result =>
  typeof given === 'function' ? given(...args) : (given as Result)

/** In 0.45 only one end of a relation names its columns. */
function endsOf(
  relation: Relation,
  target: Builder,
): [from?: object[] | undefined, to?: object[] | undefined] {
  if (relation.config) return [relation.config.fields, relation.config.references]
  const back = Object.values(target.tableConfig.relations).find(
    (other) =>
      other?.config?.fields &&
      other.referencedTable === relation.sourceTable &&
      other.relationName === relation.relationName,
  )
  return [back?.config?.references, back?.config?.fields]
}

function inVersion0(builders: Builders, builder: Builder): Table {
  const { columns, relations } = builder.tableConfig
  const namesIn = ({ tableConfig }: Builder, some: readonly object[]): string[] =>
    some.flatMap(
      (one) => Object.keys(tableConfig.columns).find((name) => tableConfig.columns[name] === one) ?? [],
    )
  type Extras = Record<string, { sql: Sql }> | undefined
  return {
    columns,
    extra(config, name, isRelated) {
      if (!config.extras) return undefined
      const extraOf = (own: unknown, tools: object): Sql | undefined =>
        resolved<Extras>(config.extras, own, tools)?.[name]?.sql
      let isThere = false
      // Only Drizzle has the arguments for a function that gives them.
      function look(own: Record<string, unknown>, tools: { sql: SqlTag }): object {
        isThere = !!extraOf(own, tools)
        return { sample: tools.sql`_page_start ${Object.values(own)[0]} _page_end`.as('sample') }
      }
      const { sql: sample } = builder.findMany({ with: config.with, extras: look }).toSQL()
      if (!isThere) return undefined
      // In a select from one table, Drizzle takes the table's name off the columns of an extra, unless they are nested.
      // That changes what a subquery means, so our own select must do as the items' does.
      const keepsNames = isRelated || /_page_start .*?["`]\.["`].*? _page_end/.test(sample)
      return (own, sql) => (keepsNames ? sql`${extraOf(own, { sql })}` : (extraOf(own, { sql }) as Sql))
    },
    link(name) {
      const relation = relations[name]
      const [table, target] =
        Object.entries(builders).find(([, one]) => one?.table === relation?.referencedTable) ?? []
      if (!relation || kindOf(relation) !== 'One' || !table || !target) return undefined
      const [from, to] = endsOf(relation, target)
      return from && to && { table, from: namesIn(builder, from), to: namesIn(target, to) }
    },
    find: (config, extras, ours) =>
      builder.findMany({
        ...config,
        extras: (own: Record<string, unknown>, tools: { sql: SqlTag }) => ({
          ...resolved<Extras>(config.extras, own, tools),
          ...mapValues(extras, (extra, name) => extra(own, tools.sql).as(name)),
        }),
        where(own: Record<string, unknown>, tools: { sql: SqlTag; and(...parts: unknown[]): unknown }) {
          const given = resolved(config.where, own, tools)
          // `and` does not put its parts in brackets.
          return tools.and(given && tools.sql`(${given})`, ...ours.map((one) => one(own, tools.sql)))
        },
      }),
  }
}

function inVersion1(builder: Builder): Table {
  const { table, tableConfig } = builder
  const asCallback =
    (expression: Expression) =>
    (own: Record<string, unknown>, { sql }: { sql: SqlTag }): Sql =>
      expression(own, sql)
  return {
    columns: table[TABLE_COLUMNS] ?? {},
    extra(config, name) {
      const extra = (config.extras as Record<string, unknown> | undefined)?.[name]
      return extra ? (own, sql) => resolved(extra, own, { sql }) : undefined
    },
    link(name) {
      const relation = tableConfig.relations[name]
      const where = typeof relation?.where === 'object' ? relation.where : undefined
      if (
        kindOf(relation) !== 'OneV2' ||
        !relation ||
        relation.through ||
        (where && relation.isFilterReversed)
      )
        return undefined
      const [from, to] = [relation.sourceColumns, relation.targetColumns].map((some) =>
        some.map(({ _ }) => _.key),
      )
      return { table: relation.targetTableName, from: from as string[], to: to as string[], where }
    },
    find(config, extras, ours, ofRelation) {
      // Drizzle refuses a `where` that is undefined, as from a missing tenant, so that is passed on.
      const all = [
        ...('where' in config ? [config.where] : []),
        ...(ofRelation ? [ofRelation] : []),
        ...ours.map((one) => ({ RAW: asCallback(one) })),
      ]
      return builder.findMany({
        ...config,
        // Any other would put the table in a subquery.
        strategy: 'basic',
        extras: { ...(config.extras as object), ...mapValues(extras, asCallback) },
        ...(all.length > 0 && { where: all.length > 1 ? { AND: all } : all[0] }),
      })
    },
  }
}

export function tableIn(builders: Builders, name: string): Table {
  const builder = Object.hasOwn(builders, name) ? builders[name] : undefined
  demand(builder, 'table', `one of db.query (${Object.keys(builders).join(', ')})`, name)
  return kindOf(builder)?.endsWith('V2') ? inVersion1(builder) : inVersion0(builders, builder)
}
