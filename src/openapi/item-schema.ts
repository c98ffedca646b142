import { demand } from '../contract/demand.ts'
import type { Schema, StandardSchema } from './types.ts'

/** How these are sent in JSON. Zod would refuse to describe them. */
const SENT_AS: Record<string, Schema> = {
  date: { type: 'string', format: 'date-time' },
  bigint: { type: 'string', pattern: '^-?\\d+$' },
}

const ZOD_OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }: Schema): void {
    Object.assign(jsonSchema, SENT_AS[zodSchema._zod.def.type])
  },
}

function fromStandard({ '~standard': { vendor, jsonSchema } }: StandardSchema): Schema {
  demand(jsonSchema, 'itemSchema', 'convertible to JSON Schema, as with Zod 4.2 or later', vendor)
  return jsonSchema.output({
    target: 'draft-2020-12',
    ...(vendor === 'zod' && { libraryOptions: ZOD_OPTIONS }),
  })
}

/** In a document, `#` is the document. So the schema's own references are written out, and a recursive one allows anything. */
function inline(node: unknown, root: Schema, open: readonly string[]): unknown {
  if (Array.isArray(node)) return node.map((one) => inline(one, root, open))
  if (!node || typeof node !== 'object') return node
  const { $ref, ...rest } = node as Schema
  if (typeof $ref !== 'string' || !/^#(?:$|\/(?:\$defs|definitions|properties)\/)/.test($ref)) {
    return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, inline(value, root, open)]))
  }
  const path = $ref.split('/').slice(1)
  const target = path.reduce(
    (at, key) => at?.[decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~')],
    root,
  )
  demand(target, 'a $ref in itemSchema', 'the path of a schema', $ref)
  return open.includes($ref)
    ? inline(rest, root, open)
    : inline({ ...target, ...rest }, root, [...open, $ref])
}

/** An item's schema, in a form that can stand anywhere in an OpenAPI 3.1 document, and more than once. */
export function toItemSchema(given: Schema | StandardSchema): Schema {
  const isStandard = Object(given) === given && '~standard' in given
  demand(
    isStandard || given?.constructor === Object,
    'itemSchema',
    'a JSON Schema or a Standard JSON Schema',
    given,
  )
  const root = isStandard ? fromStandard(given as StandardSchema) : (given as Schema)
  const { $schema: _dialect, $id: _id, $defs: _defs, definitions: _definitions, ...schema } = root
  return inline(schema, root, ['#']) as Schema
}
