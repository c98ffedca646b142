// The type of what `findMany` gives, from the type of the database, so that no version of Drizzle is imported.

export interface RelationalDatabase {
  select(): unknown
  query: object
  _: object
}

/** The tables are `relations` in 1.0, and `schema` in 0.45. */
export type SchemaOf<Db extends RelationalDatabase> = Db['_'] extends { relations: infer Tables }
  ? Tables
  : Db['_'] extends { schema: infer Tables }
    ? NonNullable<Tables>
    : never

export type ConfigOf<Builder> = Builder extends { findMany(config?: infer Config): unknown }
  ? Omit<NonNullable<Config>, 'orderBy' | 'limit' | 'offset'>
  : never

type Member<Of, Name> = Name extends keyof Of ? Of[Name] : undefined

type Returned<Given> = Given extends (...args: never[]) => infer Result ? Result : Given

/** The names of the members that are of this type. */
type NamesOf<Of, Type> = { [Name in keyof Of]-?: Of[Name] extends Type ? Name : never }[keyof Of]

type ValueOf<Column> = Column extends { _: { data: infer Data; notNull: infer IsNotNull } }
  ? Data | ([IsNotNull] extends [true] ? never : null)
  : never

export type RowOf<Table> = Table extends { table: { $inferSelect: infer Row } }
  ? Row
  : { [Name in keyof Member<Table, 'columns'>]: ValueOf<Member<Table, 'columns'>[Name]> }

/** `columns` lists either those to take, or only those to leave out. */
type Chosen<Row, Columns> = Columns extends object
  ? [NamesOf<Columns, false>, NamesOf<Columns, true>] extends [never, never]
    ? unknown
    : [NamesOf<Columns, true>] extends [never]
      ? Omit<Row, NamesOf<Columns, false>>
      : Pick<Row, NamesOf<Columns, true> & keyof Row>
  : Row

type TypeOfSql<Sql> = Sql extends { _: { type: infer Type } }
  ? Type
  : Sql extends { getSQL(): { _: { type: infer Type } } }
    ? Type
    : unknown

type Extras<Given> = Given extends object
  ? { [Name in Exclude<keyof Given, NamesOf<Given, undefined>>]: TypeOfSql<Returned<Given[Name]>> }
  : unknown

type TargetOf<Schema, Relation> = Relation extends { targetTableName: infer Name }
  ? Member<Schema, Name>
  : Extract<Schema[keyof Schema], { dbName: Member<Relation, 'referencedTableName'> }>

/** In 0.45 `isNullable` is true where the relation's columns are not null. */
type Related<Relation, Config, One> = Relation extends { isNullable: infer IsSure }
  ? One | ([IsSure] extends [false] ? null : never)
  : Relation extends { optional: infer IsOptional }
    ? One | ([IsOptional] extends [true] ? null : Config extends { where: object } ? null : never)
    : One[]

type Relations<Schema, Declared, Given> = Given extends object
  ? {
      [Name in Exclude<keyof Given, NamesOf<Given, false | undefined>> & keyof Declared]: Related<
        Declared[Name],
        Given[Name],
        ItemOf<Schema, TargetOf<Schema, Declared[Name]>, Given[Name]>
      >
    }
  : unknown

type Flat<Item> = { -readonly [Name in keyof Item]: Item[Name] } & {}

export type ItemOf<Schema, Table, Config> = Flat<
  Chosen<RowOf<Table>, Member<Config, 'columns'>> &
    Extras<Returned<Member<Config, 'extras'>>> &
    Relations<Schema, Member<Table, 'relations'>, Member<Config, 'with'>>
>

export type TableOf<Db extends RelationalDatabase, Name> = Member<SchemaOf<Db>, Name>
