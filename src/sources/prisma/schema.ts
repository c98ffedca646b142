// What a Prisma client knows of its models. Only the schema's text says which fields can be null, and Prisma
// throws if a query tests any other for it.

import { demand } from '../../contract/demand.ts'

export interface Field {
  name: string
  /** A scalar's type, or the name of an enum or a model. */
  type: string
  /** As in `@db.Uuid`. */
  nativeType: string | undefined
  isOptional: boolean
  isList: boolean
}

export interface Enum {
  /** The name that the database has for each value, in the order that they are declared in. */
  labels: Map<string, string>
  storedName: string
  /** As in `@@schema("shop")`. */
  namespace: string | undefined
}

export interface Schema {
  provider: string
  isPostgres: boolean
  models: Map<string, Map<string, Field>>
  enums: Map<string, Enum>
}

const STRING = /"(?:[^"\\\n]|\\.)*"/g
const STRING_OR_COMMENT = /("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\//g
const BLOCK = /^[ \t]*(model|view|enum)\s+([\p{IDC}-]+)\s*\{(.*?)^[ \t]*\}/gmsu
const FIELD = /^[ \t]*([\p{IDC}-]+)[ \t]+([\p{IDC}-]+)(\[\])?(\?)?(.*)/gmu
const ENUM_VALUE = /^[ \t]*([\p{IDC}-]+)(.*)/gmu

/** The text in an attribute, as in `@map("a")` or `@map(name: "a")`. */
function argumentOf(attribute: string, text: string): string | undefined {
  const [, quoted] = new RegExp(`${attribute}\\(\\s*(?:name:\\s*)?(${STRING.source})`).exec(text) ?? []
  return quoted && JSON.parse(quoted)
}

function toEnum(name: string, body: string): Enum {
  const labels = new Map<string, string>()
  for (const [, value = '', attributes = ''] of body.matchAll(ENUM_VALUE))
    labels.set(value, argumentOf('@map', attributes) ?? value)
  return { labels, storedName: argumentOf('@@map', body) ?? name, namespace: argumentOf('@@schema', body) }
}

function toFields(body: string): Map<string, Field> {
  const fields = new Map<string, Field>()
  for (const [, name = '', type = '', list, optional, attributes = ''] of body.matchAll(FIELD)) {
    const nativeType = /@\w+\.(\w+)/.exec(attributes.replace(STRING, ''))?.[1]
    fields.set(name, { name, type, nativeType, isList: !!list, isOptional: !!optional })
  }
  return fields
}

function parse(text: string, provider: string): Schema {
  const isPostgres = /postgres|cockroach/.test(provider)
  const schema: Schema = { provider, isPostgres, models: new Map(), enums: new Map() }
  for (const [, kind, name = '', body = ''] of text.replace(STRING_OR_COMMENT, '$1').matchAll(BLOCK)) {
    if (kind === 'enum') schema.enums.set(name, toEnum(name, body))
    else schema.models.set(name, toFields(body))
  }
  return schema
}

// A Worker makes a new client for each request, from the same text.
const parsed = new Map<string, Schema>()

export function toSchema(text: string, provider: string): Schema {
  const schema = parsed.get(text) ?? parse(text, provider)
  parsed.set(text, schema)
  return schema
}

/** A scalar field, perhaps through relations, as in `author.name`. */
export interface Path {
  relations: Field[]
  /** The model that has the field. */
  model: string
  field: Field
}

export const isList = ({ relations, field }: Path): boolean => [...relations, field].some((one) => one.isList)

export function pathIn({ models }: Schema, root: string, name: string, mayBeList: boolean): Path {
  const relations: Field[] = []
  let model = root
  const parts = name.split('.')
  for (const [at, part] of parts.entries()) {
    const field = models.get(model)?.get(part)
    const isLast = at === parts.length - 1
    if (!field || (field.isList && !mayBeList) || models.has(field.type) === isLast) break
    if (isLast) return { relations, model, field }
    relations.push(field)
    model = field.type
  }
  demand(
    false,
    'a field in the key, sort or filter',
    `a single value of ${root} or of a to-one relation, unless it is declared as a list`,
    name,
  )
}
