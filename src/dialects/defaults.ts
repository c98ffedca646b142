import type { Dialect } from '../core/dialect.ts'
import { jsonServer } from './json-server.ts'
import { odata } from './odata.ts'
import { pagingHeaders } from './paging-headers.ts'
import { plain } from './plain.ts'
import { range } from './range.ts'
import { reactAdmin } from './react-admin.ts'

export const defaultDialects: readonly Dialect[] = /* @__PURE__ */ (() =>
  Object.freeze([plain(), range(), pagingHeaders(), reactAdmin(), jsonServer(), odata()]))()
