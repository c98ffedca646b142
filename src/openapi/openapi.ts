import { demand } from '../contract/demand.ts'
import type { PaginationOptions } from '../core/options.ts'
import { toSettings } from '../core/settings.ts'
import { conventions } from '../dialects/defaults.ts'
import { toItemSchema } from './item-schema.ts'
import { describeParameters } from './parameters.ts'
import { describeResponses } from './responses.ts'
import { samplesOf } from './samples.ts'
import { type SourceOptions, servedBy } from './served.ts'
import type { Parameter, ResponseDescription, Schema, StandardSchema } from './types.ts'

/**
 * Describes one operation in OpenAPI 3.1, from the options that serve it and the schema of one item. It covers the
 * first dialect, `Range`, the sort, the common filters and the errors. With `source`, the options of a SQL source
 * that has `indexes` and no budget, it leaves out what that always refuses. Call it once, outside your handlers.
 *
 * @example
 * const post = { type: 'object', properties: { id: { type: 'number' } } }
 * const paths = { '/posts': { get: openapi(fields({ id: 'number' }), post) } }
 */
export function openapi(
  options: PaginationOptions<never, never>,
  itemSchema: Schema | StandardSchema,
  source?: SourceOptions,
): { parameters: Parameter[]; responses: Record<number, ResponseDescription> } {
  const settings = toSettings(options as PaginationOptions, conventions)
  const parameters = describeParameters(settings, servedBy(source))
  const names = parameters.map(({ name }) => name).filter((name) => settings.params.has(name.toLowerCase()))
  const responses = describeResponses(samplesOf(settings, names), toItemSchema(itemSchema), settings)
  demand(
    responses[200] ?? responses[206],
    'envelope',
    'able to make the body of an empty page',
    options.envelope,
  )
  // A copy in which no two places share an object, since tools change descriptions in place.
  return JSON.parse(JSON.stringify({ parameters, responses }))
}
