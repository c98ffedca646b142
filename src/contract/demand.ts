// The checks for a programmer's mistakes. Each is a TypeError that gives the name, the rule and the value.
import { show } from './show.ts'

/** Reports a programmer's mistake, unless `ok`. */
export function demand(ok: unknown, name: string, rule: string, value: unknown): asserts ok {
  if (!ok) throw new TypeError(`with-pagination: ${name} must be ${rule}, got ${show(value)}`)
}

export function demandInteger(name: string, value: unknown, least: number): asserts value is number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return
  demand(false, name, `an integer of ${least} or more`, value)
}

/** `types` are as `typeof` names them. */
export function demandType(name: string, value: unknown, ...types: string[]): void {
  if (!types.includes(typeof value)) demand(false, name, `a ${types.join(' or a ')}`, value)
}

export function demandBooleans(flags: Record<string, unknown>): void {
  for (const name in flags) demandType(name, flags[name], 'boolean')
}

export function demandOneOf(name: string, value: unknown, ...choices: unknown[]): void {
  if (!choices.includes(value)) demand(false, name, choices.map(show).join(' or '), value)
}

/** Catches a misspelt option, which would otherwise be ignored. */
export function demandNoOthers(name: string, others: object): void {
  for (const key in others) demand(false, `each key of ${name}`, 'a known option', key)
}

export function demandList<T>(
  name: string,
  list: readonly T[] | undefined,
  of: string,
  ok: (item: T) => unknown,
): void {
  demand(list === undefined || (Array.isArray(list) && list.every(ok)), name, `an array of ${of}`, list)
}
