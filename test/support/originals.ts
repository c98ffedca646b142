// The real older servers, over a list of items. On /unknown they give no total.
import express from 'express'
import responseRange from 'express-response-range'
import Koa from 'koa'
import koaPagination from 'koa-pagination'

export function koaOriginal(items, options?) {
  const app = new Koa()
  app.silent = true
  return app.use(koaPagination.middleware(options)).use((ctx) => {
    const { offset, limit } = ctx.pagination
    ctx.body = items.slice(offset, limit === '*' ? undefined : offset + limit)
    if (ctx.path !== '/unknown') ctx.pagination.length = items.length
  })
}

export function expressOriginal(items, options?) {
  return express()
    .set('env', 'test')
    .use(responseRange(options))
    .use((request, response) => {
      const { offset, limit } = request.range
      response.sendRange(
        items.slice(offset, offset + limit),
        request.path === '/unknown' ? undefined : items.length,
      )
    })
}
