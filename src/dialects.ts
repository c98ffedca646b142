export type { Ask, Dialect, Given, Input, Outcome, Reply, Target } from './core/dialect.ts'
export { defaultDialects } from './dialects/defaults.ts'
export { type PlainOptions, plain } from './dialects/plain.ts'
export { range } from './dialects/range.ts'
