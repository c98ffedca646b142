import { expect, test } from 'vitest'
import { get, linksOf, upTo } from '../support/http.ts'
import { allHostile, app } from './hostile.ts'

test.each(allHostile)('$name gets a short answer', async ({ make, status, app }) => {
  const response = await app(make(1))
  expect(response.status).toBe(status)
  response.headers.delete('link')
  expect(JSON.stringify([...response.headers, await response.text()]).length).toBeLessThan(3000)
})

test.each(['__proto__', 'constructor', 'toString'])('%s is only a name', async (name) => {
  const response = await get(app, `/?${name}=1&${name}[limit]=1&limit=2`, [
    [name, '1'],
    ['prefer', `${name}=1`],
    ['accept', name],
  ])
  expect(await response.json()).toEqual(upTo(2))
  expect(linksOf(response).next).toBe(`http://api.test/?${name}=1&${name}[limit]=1&offset=2&limit=2`)
  expect((await get(app, `/?sort=${name}`)).status).toBe(400)
  const byUnit = await get(app, '/', { range: `${name}=0-1` })
  expect(byUnit.headers.get('content-range')).toBe(`${name.toLowerCase()} 0-1/11`)
  expect(Object.keys(Object.prototype)).toEqual([])
})
