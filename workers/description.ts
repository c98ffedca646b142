import { openapi } from 'with-pagination/openapi'
import { cityOptions } from './cities.ts'
import { eventOptions } from './events.ts'
import { listOptions } from './places.ts'

const text = { type: 'string' }
const number = { type: 'number' }
const integer = { type: 'integer' }
const object = (properties: object): object => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
})

const place = { name: text, country: text, population: integer }
const city = object({
  id: integer,
  ...place,
  latitude: number,
  longitude: number,
})
const capital = object({ key: text, value: { ...object(place), type: ['object', 'null'] } })

export const description = {
  openapi: '3.1.0',
  info: { title: 'The with-pagination example', version: '1' },
  paths: {
    '/cities': { get: openapi(cityOptions, city) },
    '/countries': { get: openapi(listOptions, object({ code: text })) },
    '/capitals': { get: openapi(listOptions, capital) },
    '/events': { get: openapi(eventOptions, object({ id: integer, text })) },
  },
}
