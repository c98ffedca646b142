// The searches of a DataTables request: over the table, over a group of columns, and in one column.

import type { Clause } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Tree } from './grid.ts'
import { at, listOf, valuesOf } from './grid.ts'

/** It sends a `RegExp` as its source, between slashes, and a function as this word. */
const REG_EXP = /^\/(.+)\/([dgimsuvy]*)$/s
const FUNCTION = 'function'

/** Text in which each sign with a meaning has a backslash. */
const LITERAL = String.raw`(?:[^\\^$.*+?()[\]{}|]|\\[^a-z\d])*`
const IS_LITERAL = new RegExp(`^${LITERAL}$`, 'i')
const ENTRY = new RegExp(`(?:^|\\|)(${LITERAL})`, 'gi')

const unescaped = (literal: string): string => literal.replace(/\\(.)/gs, '$1')

/** The values of `^a$`, `^a$|^b$` or `^(a|b)$`, which is how select boxes ask. */
function wholeValuesOf(pattern: string): string[] | undefined {
  const [, grouped] = /^\^\((?:\?:)?(.*)\)\$$/s.exec(pattern) ?? []
  const [, single] = /^\^(.*)\$$/s.exec(pattern) ?? []
  if (grouped === undefined) {
    const values = single?.split('$|^')
    return values?.every((value) => IS_LITERAL.test(value)) ? values.map(unescaped) : undefined
  }
  const values = Array.from(grouped.matchAll(ENTRY), ([, value = '']) => value)
  return values.join('|') === grouped ? values.map(unescaped) : undefined
}

/** Some text to look for, or the values of which a cell must have one. */
type Sought = string | string[]

function toSought(text: string, isRegex: boolean): Sought {
  const [, source, flags = ''] = REG_EXP.exec(text) ?? []
  if (!isRegex && !source && text !== FUNCTION) return text
  const values = wholeValuesOf(source ?? text)
  // Whole values keep their case.
  if (values && !flags.includes('i')) return values
  if (!source && text !== FUNCTION && IS_LITERAL.test(text)) return unescaped(text)
  throw invalidFilter(
    `A search by a regular expression or a function is not supported, got ${show(text)}. Ask for whole values as in ^(a|b)$, with other signs escaped and no flag. If it is plain text, shorten it.`,
  )
}

/** What is typed in a box, and what the page has fixed. */
function soughtIn(search: Tree | undefined): Sought[] {
  const typed = at(search, 'value')?.value?.trim()
  const fixed = listOf(at(search, 'fixed')).flatMap((one) => at(one, 'term')?.value || [])
  const isRegex = at(search, 'regex')?.value === 'true'
  return [...(typed ? [toSought(typed, isRegex)] : []), ...fixed.map((text) => toSought(text, false))]
}

const DAY = /^\d{4}-\d\d-\d\d$/

function inColumn(field: string, type: string | undefined, sought: Sought): Clause {
  if (typeof sought === 'string') return [{ field, op: 'like', values: [sought], hasWords: true }]
  const [first = '', second] = sought
  if (second !== undefined) return [{ op: 'or', of: sought.map((value) => inColumn(field, type, [value])) }]
  // A cell shows a day for any time in it.
  if (type === 'date' && DAY.test(first)) return [{ field, op: 'like', values: sought }]
  // A cell that is null is blank too.
  return [{ field, op: 'eq', values: sought, orNull: first === '' }]
}

function inSeveral(sought: Sought, fields: { only: string[] } | { except: string[] }): Clause {
  if (typeof sought !== 'string') throw invalidFilter('A regular expression is supported only in one column.')
  return [{ field: '', op: 'search', values: [sought], ...fields }]
}

const isOff = (column: Tree | undefined): boolean => at(column, 'searchable')?.value === 'false'

export function readSearches(
  tree: Tree,
  fieldOf: (column: Tree | undefined) => string,
  types: Readonly<Record<string, string>> = {},
): Clause {
  const columns = listOf(at(tree, 'columns'))
  const on = new Set(columns.filter((column) => !isOff(column)).map(fieldOf))
  const except = columns.map(fieldOf).filter((field) => !on.has(field))
  function ofGroup(group: Tree): Clause {
    const text = at(group, 'term')?.value?.trim()
    const members = valuesOf(at(group, 'columns')).map((index) => at(tree, 'columns', index))
    return text
      ? inSeveral(toSought(text, false), { only: members.filter((one) => !isOff(one)).map(fieldOf) })
      : []
  }
  function ofColumn(column: Tree): Clause {
    const sought = soughtIn(at(column, 'search'))
    if (sought.length > 0 && isOff(column))
      throw invalidFilter(`The column ${show(fieldOf(column))} has a search, but is not searchable.`)
    return sought.flatMap((one) => inColumn(fieldOf(column), types[fieldOf(column)], one))
  }
  return [
    ...soughtIn(at(tree, 'search')).flatMap((sought) => inSeveral(sought, { except })),
    ...['groups', 'groupsFixed'].flatMap((name) => listOf(at(tree, 'search', name))).flatMap(ofGroup),
    ...columns.flatMap(ofColumn),
  ]
}
