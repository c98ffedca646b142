import type { PaginationError } from '../contract/error.ts'

export const PROBLEM_TYPE = 'application/problem+json'

/** An error as an RFC 9457 body. */
export function problem({ status, code, detail }: PaginationError): Record<string, unknown> {
  return { title: code.replaceAll('_', ' '), status, code, detail }
}
