// What a client's extensions make of a query. Prisma has no public way to ask, so one call is watched on its way.

import type { Delegate } from './model.ts'

type Args = Record<string, unknown>

interface Request {
  args?: Args
  transaction?: { kind: string }
}

/** The parts of a client that a query passes through, before and after its extensions. */
interface Internals {
  _request(request: Request): Promise<unknown>
  _executeRequest(request: Request): Promise<unknown>
  _extensions?: { getAllComputedFields?(model: string): object | undefined }
}

export interface Observed {
  /** Undefined if an extension has sent the query through another client. */
  args?: Args | undefined
  /** Whether an extension has its own value for a field. */
  computes?(model: string, field: string): boolean
}

function watched(client: Internals, observed: Observed): Internals {
  observed.computes = (model, field) => field in (client._extensions?.getAllComputedFields?.(model) ?? {})
  async function execute(request: Request): Promise<unknown> {
    observed.args = request.args
    // The other statements of a batch wait for this one.
    return request.transaction?.kind === 'batch' ? client._executeRequest(request) : []
  }
  return Object.create(client, { _executeRequest: { value: execute } })
}

/** It asks for no rows, so an extension that caches is told nothing false, and the database need not be asked. */
export async function observe(delegate: Delegate, args: Args): Promise<Observed> {
  const observed: Observed = {}
  const original = delegate.$parent._originalClient as Internals | undefined
  if (!original?._request || !original._executeRequest) return observed
  const [send, before] = [original._request, Object.getOwnPropertyDescriptor(original, '_request')]
  // This is undone before anything else can run.
  original._request = function (this: Internals, request: Request): Promise<unknown> {
    return send.call(watched(this, observed), request)
  }
  let pending: Promise<unknown>
  try {
    pending = delegate.findMany({ ...args, take: 0 }).then()
  } finally {
    if (before) Object.defineProperty(original, '_request', before)
    else Reflect.deleteProperty(original, '_request')
  }
  await pending
  return observed
}
