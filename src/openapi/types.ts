// The parts of OpenAPI 3.1 that a description holds. Interfaces would not fit the tools, which allow any `x-` field.

// biome-ignore lint/suspicious/noExplicitAny: each OpenAPI tool has its own type for a schema, and this must fit all
export type Schema = Record<string, any>

export type Parameter = {
  name: string
  in: 'query' | 'header'
  description: string
  schema: Schema
  explode?: boolean
}

export type Header = {
  description: string
  schema: Schema
}

export type ResponseDescription = {
  description: string
  headers?: Record<string, Header>
  content?: Record<string, { schema: Schema }>
}

/** A Standard JSON Schema, such as Zod 4's. */
export interface StandardSchema {
  readonly '~standard': {
    readonly vendor: string
    readonly jsonSchema: { output(options: { target: 'draft-2020-12'; libraryOptions?: Schema }): Schema }
  }
}

export const query = (name: string, description: string, schema: Schema): Parameter => ({
  name,
  in: 'query',
  description,
  schema,
})
