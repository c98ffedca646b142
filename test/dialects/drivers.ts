// Each driver uses a real client, unmodified, to page through `${url}/rows`, four items at a time.
import { createRequire } from 'node:module'
import { Octokit } from '@octokit/core'
import { paginateRest } from '@octokit/plugin-paginate-rest'
import { PostgrestClient } from '@supabase/postgrest-js'
import got from 'got'
import Kitsu from 'kitsu'
import { defaultDialects, jsonApi, odata } from 'with-pagination/dialects'
import { bundle } from '../support/workerd.ts'

const require = createRequire(import.meta.url)
const { OData } = require('@odata/client')
const SIZE = 4

/** Steps by page number until the total is reached, as a table with a pager does. */
async function byPages(load) {
  const items = []
  for (let page = 1; ; page++) {
    const { data, total } = await load(page)
    items.push(...data)
    if (!(page * SIZE < total)) return { items, total }
  }
}

/** react-admin is published for bundlers. */
export async function reactAdminProvider(name, url) {
  const module = { exports: {} }
  new Function(
    'module',
    'require',
    await bundle(name, { format: 'cjs', absWorkingDir: import.meta.dirname }),
  )(module, require)
  return module.exports.default(url)
}

const reactAdmin = (name) => async (url) => {
  const provider = await reactAdminProvider(name, url)
  const sort = { field: 'id', order: 'ASC' }
  return byPages((page) =>
    provider.getList('rows', { pagination: { page, perPage: SIZE }, sort, filter: {} }),
  )
}

const odataClient = (version) => async (url) => {
  const rows = OData.New({ serviceEndpoint: `${url}/`, version }).getEntitySet('rows')
  const total = await rows.count()
  return byPages(async (page) => ({
    data: await rows.query(
      rows
        .newParam()
        .skip((page - 1) * SIZE)
        .top(SIZE)
        .orderby('id', 'asc'),
    ),
    total,
  }))
}

export const drivers = {
  'ra-data-simple-rest': { walk: reactAdmin('ra-data-simple-rest') },
  'ra-data-json-server': { walk: reactAdmin('ra-data-json-server') },
  '@refinedev/simple-rest': {
    walk(url) {
      const provider = require('@refinedev/simple-rest').default(url)
      const sorters = [{ field: 'id', order: 'asc' }]
      return byPages((currentPage) =>
        provider.getList({ resource: 'rows', pagination: { currentPage, pageSize: SIZE }, sorters }),
      )
    },
  },
  '@supabase/postgrest-js': {
    async walk(url) {
      const rows = () => new PostgrestClient(url).from('rows')
      const head = await rows().select('*', { count: 'exact', head: true }).throwOnError()
      const walked = await byPages(async (page) => {
        const query = rows().select('*', { count: 'exact' }).order('id')
        const { data, count } = await query.range((page - 1) * SIZE, page * SIZE - 1).throwOnError()
        return { data, total: count }
      })
      return { items: walked.items, total: head.count }
    },
  },
  '@octokit/plugin-paginate-rest': {
    async walk(baseUrl) {
      let total = -1
      const octokit = new (Octokit.plugin(paginateRest))({ baseUrl })
      const items = await octokit.paginate(
        'GET /rows',
        { per_page: SIZE, q: '{a},b' },
        ({ data, headers }) => {
          total = Number(headers['x-total-count'])
          return data
        },
      )
      return { items, total }
    },
  },
  got: {
    async walk(url) {
      let total = -1
      const transform = ({ body, headers }) => {
        total = Number(headers['x-total-count'])
        return JSON.parse(body)
      }
      const options = {
        searchParams: { limit: SIZE, q: 'a,b;c' },
        pagination: { transform, requestLimit: 50 },
      }
      return { items: await got.paginate.all(`${url}/rows`, options), total }
    },
  },
  '@odata/client v4': { walk: odataClient('v4') },
  '@odata/client v2': { walk: odataClient('v2'), options: { dialects: [odata({ version: 2 })] } },
  kitsu: {
    options: { dialects: [...defaultDialects, jsonApi()] },
    walk(baseURL) {
      const api = new Kitsu({ baseURL })
      return byPages(async (page) => {
        // Its first request has no parameters, and is known only by its Accept header.
        const params = page === 1 ? {} : { page: { offset: (page - 1) * SIZE, limit: SIZE } }
        const { data, meta } = await api.get('rows', { params })
        return { data: data.slice(0, SIZE), total: meta.total }
      })
    },
  },
}
