import { invalid } from '../core/error.ts'

export interface Param {
  /** The name: decoded, trimmed and in lower case. */
  key: string
  /** Still encoded. */
  value: string
  /** The whole pair as it came, for links. */
  raw: string
}

/** Decodes and trims. Text with a broken escape is kept as it is, for an error to show. */
export function decode(text: string): string {
  if (!/[%+ ]/.test(text)) return text
  try {
    return decodeURIComponent(text.replaceAll('+', ' ')).trim()
  } catch {
    return text
  }
}

export function splitQuery(query: string): Param[] {
  const params: Param[] = []
  for (const raw of query.split('&')) {
    const equals = raw.indexOf('=')
    const name = equals < 0 ? raw : raw.slice(0, equals)
    if (raw) params.push({ key: decode(name).toLowerCase(), value: raw.slice(name.length + 1), raw })
  }
  return params
}

/** Always finite: a huge number stays huge, for the limits to cut or refuse. */
export function parseInteger(name: string, text: string): number {
  if (!/^\d+$/.test(text)) throw invalid(name, 'a whole number of 0 or more, in digits', text)
  return Math.min(Number(text), Number.MAX_VALUE)
}
