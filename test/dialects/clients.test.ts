import { readFileSync } from 'node:fs'
import Heroku from 'heroku-client'
import { JSDOM } from 'jsdom'
import { describe, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { paginateAnything } from 'with-pagination/presets'
import { importExample } from '../support/docs.ts'
import { listen, numbers, upTo } from '../support/http.ts'
import { drivers } from './drivers.ts'

/** Clicks through the directive's pages in jsdom. */
async function angularWalk(url, size) {
  const { window } = new JSDOM('<div></div>', { url, runScripts: 'outside-only' })
  for (const file of ['angular/angular.js', 'angular-paginate-anything/dist/paginate-anything-tpls.js']) {
    window.eval(readFileSync(`test/node_modules/${file}`, 'utf8'))
  }
  const element = window.document.querySelector('div')
  element.innerHTML = `<bgf-pagination url="'/rows'" collection="t.rows" page="t.page" per-page="t.size"
    num-items="t.total" num-pages="t.pages"></bgf-pagination>`
  const table = { page: 0, size }
  const app = window.angular.module('app', ['bgf.paginateAnything'])
  app.run(['$rootScope', (scope) => Object.assign(scope, { t: table })])
  const injector = window.angular.bootstrap(element, ['app'])
  const items = []
  for (let page = 0; page === 0 || page < table.pages; page++) {
    injector.get('$rootScope').$apply(() => Object.assign(table, { page }))
    await expect.poll(() => table.rows && injector.get('$http').pendingRequests.length).toBe(0)
    items.push(...table.rows)
  }
  window.close()
  return { items, total: table.total }
}

describe.each([0, 1, 10, 25])('%i items', (count) => {
  const rows = upTo(count).map((id) => ({ id, type: 'rows' }))

  test.each(Object.keys(drivers))('%s', async (name) => {
    const { walk, options } = drivers[name]
    await using server = await listen(
      withPagination((_, page) => fromArray(rows, page), { sortable: ['id'], ...options }),
    )
    expect(await walk(server.url)).toEqual({ items: rows, total: count })
  })

  test.each([
    ['no options', 10, {}],
    ['a maxLimit below its page size', 50, { maxLimit: 5 }],
    ['its preset', 10, paginateAnything()],
  ])('angular-paginate-anything, with %s', async (_, size, options) => {
    await using server = await listen(numbers(count, options))
    expect(await angularWalk(server.url, size)).toEqual({ items: upTo(count), total: count })
  })

  test("heroku-client, with the docs' own dialect", async () => {
    const { options } = await importExample('docs/reference/http.md', 'Next-Range')
    const statuses = []
    const app = numbers(count, options)
    await using server = await listen(async (request) => {
      const response = await app(request)
      statuses.push(response.status)
      return response
    })
    const client = new Heroku({ host: server.url, token: 'none' })
    expect(await client.get('/apps', { headers: { Range: 'id ..; max=10' } })).toEqual(upTo(count))
    expect(statuses).toEqual(count === 25 ? [206, 206, 200] : [200])
  })
})
