import type { Dialect } from '../contract/dialect.ts'
import type { Vocabularies } from '../core/settings.ts'
import { jsonServer } from './json-server.ts'
import { odataOf } from './odata.ts'
import { pagingHeaders } from './paging-headers.ts'
import { usualPlain } from './plain.ts'
import { range } from './range.ts'
import { reactAdmin } from './react-admin.ts'
import { readSorts } from './sort.ts'

export const defaultDialects: readonly Dialect[] = /* @__PURE__ */ (() =>
  Object.freeze([usualPlain(), range(), pagingHeaders(), reactAdmin(), jsonServer(), odataOf()]))()

// Supabase and OData clients ask for every column and for JSON, and react-admin sends its filter when it is empty.
const idleParams = /^(?:\$?select=\*|\$format=(?:application\/)?json\b.*|filter=\{\})$/

export const vocabularies: Vocabularies = { dialects: defaultDialects, readSorts, idleParams }
