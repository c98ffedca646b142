// What a client's extensions make of a query. Prisma has no public way to ask. So we send a query of our own, and
// catch it at the method that every client calls after its extensions. Other queries pass untouched.

import type { Delegate } from './model.ts'

type Args = Record<string, unknown>

interface Request {
  action?: string
  args?: Args
  transaction?: { kind: string }
}

interface Client {
  _executeRequest(request: Request): Promise<unknown>
  _extensions?: {
    getAllComputedFields?(model: string): object | undefined
    getAllQueryCallbacks?(model: string, operation: string): unknown[]
  }
}

export interface Observed {
  args: Args
  /** The kind of transaction that it is sent in, or else its client. Row-level security can depend on either. */
  via: unknown
  /** Whether an extension has its own value for a field. */
  computes(model: string, field: string): boolean
  /** Whether an extension sees the rows of `findMany`, and so can change them. The name is as in `prisma.post`. */
  seesRows(model: string): boolean
}

/** The queries that are on their way, by their marks. */
const awaited = /* @__PURE__ */ new Map<unknown, (observed: Observed) => void>()

/** For each class of client that is being watched: its own method, and how many are waiting. */
const watched = /* @__PURE__ */ new Map<Client, { execute: Client['_executeRequest']; watchers: number }>()

const catching = (execute: Client['_executeRequest']): Client['_executeRequest'] =>
  function (this: Client, request: Request): Promise<unknown> {
    const { args = {}, transaction } = request
    const tell = awaited.get(args.withPagination) ?? awaited.get(args.skip)
    if (!tell) return execute.call(this, request)
    tell({
      args,
      via: transaction?.kind ?? this,
      computes: (model, field) => field in (this._extensions?.getAllComputedFields?.(model) ?? {}),
      seesRows: (model) => this._extensions?.getAllQueryCallbacks?.(model, 'findMany').length !== 0,
    })
    // A cache may keep the answer, so it must be true. No table is as long as a mark.
    const { withPagination: _mark, ...own } = args
    if (args.take !== 0 && !awaited.has(args.skip)) return execute.call(this, { ...request, args: own })
    // The other statements of a batch wait for this one.
    if (transaction?.kind === 'batch') return execute.call(this, { ...request, args: { take: 0 } })
    return Promise.resolve(request.action === 'count' ? 0 : [])
  }

/** Gives a function that stops watching. The last one to stop puts Prisma's own method back. */
function watch(shared: Client): () => void {
  const state = watched.get(shared) ?? { execute: shared._executeRequest, watchers: 0 }
  if (state.watchers++ === 0) shared._executeRequest = catching(state.execute)
  watched.set(shared, state)
  return () => {
    if (--state.watchers > 0) return
    shared._executeRequest = state.execute
    watched.delete(shared)
  }
}

/** The prototype that has the method. An extension may send the query on through any client of that class. */
const ownerOf = (object: object | null | undefined): Client | undefined =>
  !object
    ? undefined
    : Object.hasOwn(object, '_executeRequest')
      ? (object as Client)
      : ownerOf(Object.getPrototypeOf(object))

/** A random number tells the query from others, and keeps a cache from answering it. */
async function observeBy(
  shared: Client,
  send: (mark: number) => Promise<unknown>,
): Promise<Observed | undefined> {
  const mark = 2 ** 30 + Math.floor(Math.random() * 2 ** 30)
  let observed: Observed | undefined
  awaited.set(mark, (seen) => {
    observed = seen
  })
  const stop = watch(shared)
  try {
    await send(mark)
  } catch {
    // An extension may refuse the mark. A fault of another kind comes again with the page's own query.
  } finally {
    stop()
    awaited.delete(mark)
  }
  return observed
}

/** Undefined if the query never came by. Some extensions limit `skip`, and others drop an argument that they do not know. */
export async function observe(
  delegate: Delegate,
  args: Args,
  operation: 'findMany' | 'count' = 'findMany',
): Promise<Observed | undefined> {
  const shared = ownerOf(delegate.$parent._originalClient as object | undefined)
  if (!shared) return undefined
  const byName = (): Promise<Observed | undefined> =>
    observeBy(shared, (mark) => delegate[operation]({ ...args, withPagination: mark, take: 0 }))
  const bySkip = (more: Args): Promise<Observed | undefined> =>
    observeBy(shared, (skip) => delegate[operation]({ ...args, ...more, skip }))
  // Only a count without a `take` shows whether an extension gives it one.
  return operation === 'count' ? ((await bySkip({})) ?? byName()) : ((await byName()) ?? bySkip({ take: 1 }))
}

/** Whether an extension has made another `skip` of this one. If `skip` was the mark, it has let a larger one through. */
export const cutsSkip = (seen: Observed | undefined, skip: number): boolean =>
  !!seen?.args.withPagination && (seen.args.skip ?? 0) !== skip
