export { paginationHeaders } from './hono/headers.ts'
export { paginated } from './hono/paginated.ts'
