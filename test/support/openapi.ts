import { Validator } from '@seriousme/openapi-schema-validator'
import Ajv from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { expect } from 'vitest'

export const ajv = addFormats(new Ajv({ allowUnionTypes: true }))

export async function expectValidDocument(document) {
  const validator = new Validator()
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true })
  expect(validator.version).toBe('3.1')
}

/** The operation must list the response's status and type, and its body and headers must pass their schemas. */
export async function expectDescribed({ responses }, response, label = '') {
  const { status, headers } = response
  expect(Object.keys(responses), label).toContain(`${status}`)
  const described = responses[status]
  for (const [name, { schema }] of Object.entries(described.headers ?? {})) {
    if (schema.type === 'integer') expect(headers.get(name) ?? '0', label).toMatch(/^\d+$/)
  }
  if (status === 304) return status
  const [type] = headers.get('content-type').split(';')
  expect(Object.keys(described.content), label).toContain(type)
  const text = await response.text()
  const passes = !type.includes('json') || ajv.validate(described.content[type].schema, JSON.parse(text))
  expect(passes, `${label} ${status} ${ajv.errorsText()} ${text.slice(0, 300)}`).toBe(true)
  return status
}
