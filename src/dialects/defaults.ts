import type { Dialect } from '../contract/dialect.ts'
import type { Conventions } from '../core/settings.ts'
import { jsonServer } from './json-server.ts'
import { odata } from './odata.ts'
import { pagingHeaders } from './paging-headers.ts'
import { plain } from './plain.ts'
import { range } from './range.ts'
import { reactAdmin } from './react-admin.ts'
import { readSorts } from './sort.ts'

/**
 * The dialects that an endpoint reads unless you list others.
 *
 * @example
 * withPagination(handler, { dialects: [...defaultDialects, jsonApi()] })
 */
export const defaultDialects: readonly Dialect[] = /* @__PURE__ */ (() =>
  Object.freeze([plain(), range(), pagingHeaders(), reactAdmin(), jsonServer(), odata()]))()

// Supabase and OData clients ask for every column and for JSON, and react-admin sends its filter when it is empty.
const idleParams = /^(?:\$?select=\*|\$format=(?:application\/)?json\b.*|filter=\{\})$/

export const conventions: Conventions = { dialects: defaultDialects, readSorts, idleParams }
