// What a Prisma client knows of its models. Only the schema's text says which fields can be null, and Prisma
// throws if a query tests any other for it.

import { demand } from '../../contract/demand.ts'

export interface Field {
  name: string
  /** A scalar's type, or the name of an enum or a model. */
  type: string
  isOptional: boolean
  isList: boolean
}

export interface Schema {
  provider: string
  models: Map<string, Map<string, Field>>
  /** Each enum's values, as declared, with the name that the database has for each. */
  enums: Map<string, Map<string, string>>
}

export interface Delegate {
  $name: string
  $parent: Record<string, Delegate> & { _engineConfig?: { inlineSchema?: string; activeProvider?: string } }
  findMany(query: object): Promise<unknown[]>
  count(query: object): Promise<number>
  groupBy(query: object): Promise<Record<string, unknown>[]>
}

const BLOCK = /^\s*(model|view|enum)\s+(\w+)\s*\{(.*?)^\s*\}/gms
const FIELD = /^\s*(\w+)[ \t]+(\w+)(\[\])?(\?)?/gm
const ENUM_VALUE = /^\s*(\w+)(?:[ \t]+@map\((?:name:\s*)?"(.*?)"\))?/gm

function parse(text: string, provider: string): Schema {
  const schema: Schema = { provider, models: new Map(), enums: new Map() }
  for (const [, kind, block = '', body = ''] of text.matchAll(BLOCK)) {
    if (kind === 'enum') {
      const values = Array.from(
        body.matchAll(ENUM_VALUE),
        ([, name = '', stored = name]) => [name, stored] as const,
      )
      schema.enums.set(block, new Map(values))
    } else {
      const fields = Array.from(
        body.matchAll(FIELD),
        ([, name = '', type = '', list, optional]) =>
          [name, { name, type, isList: !!list, isOptional: !!optional }] as const,
      )
      schema.models.set(block, new Map(fields))
    }
  }
  return schema
}

// A Worker makes a new client for each request, from the same text.
const parsed = new Map<string, Schema>()

export function schemaOf(model: Delegate): Schema {
  const { inlineSchema, activeProvider = '' } = model?.$parent?._engineConfig ?? {}
  demand(
    inlineSchema && typeof model.findMany === 'function',
    'model',
    'a model of Prisma 7, such as prisma.post',
    model,
  )
  const schema = parsed.get(inlineSchema) ?? parse(inlineSchema, activeProvider)
  parsed.set(inlineSchema, schema)
  return schema
}

/** A scalar field, perhaps through to-one relations, as in `author.name`. */
export interface Path {
  relations: Field[]
  /** The model that has the field. */
  model: string
  field: Field
}

export function pathOf({ models }: Schema, root: string, name: string): Path {
  const relations: Field[] = []
  let model = root
  const parts = name.split('.')
  for (const [at, part] of parts.entries()) {
    const field = models.get(model)?.get(part)
    const isLast = at === parts.length - 1
    if (!field || field.isList || models.has(field.type) === isLast) break
    if (isLast) return { relations, model, field }
    relations.push(field)
    model = field.type
  }
  demand(
    false,
    'a field in the key, sort or filter',
    `a single value of ${root} or of a to-one relation`,
    name,
  )
}
