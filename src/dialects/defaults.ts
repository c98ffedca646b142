import type { Dialect } from '../core/dialect.ts'
import { plain } from './plain.ts'
import { range } from './range.ts'

export const defaultDialects: readonly Dialect[] = /* @__PURE__ */ (() => Object.freeze([plain(), range()]))()
