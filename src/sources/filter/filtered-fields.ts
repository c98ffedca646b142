import type { Page } from '../../contract/page.ts'
import { leavesOf } from '../../contract/tree.ts'

/** The fields that a page's filter and logic name, with repeats. */
export const filteredFields = ({ filter = [], logic = [] }: Page): string[] =>
  leavesOf([...filter, ...logic]).flatMap(({ field }) => field)
