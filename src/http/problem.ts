import type { PaginationError } from '../contract/error.ts'

export const PROBLEM_TYPE = 'application/problem+json'

const PHRASES: Record<number, string> = {
  400: 'Bad Request',
  404: 'Not Found',
  406: 'Not Acceptable',
  410: 'Gone',
  412: 'Precondition Failed',
  414: 'URI Too Long',
  416: 'Range Not Satisfiable',
}

/** An error as an RFC 9457 body. Without a `type`, its title should be the status phrase (4.2.1). */
export function problem({ status, code, detail }: PaginationError): Record<string, unknown> {
  return { title: PHRASES[status] ?? code.replaceAll('_', ' '), status, code, detail }
}
