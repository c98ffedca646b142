import { PaginationError } from '../contract/error.ts'
import { checkPages } from './check-pages.ts'
import type { Endpoint } from './endpoint.ts'
import type { Identity } from './identity.ts'
import { shortened, toIdentity, without } from './identity.ts'
import type { Attempt } from './problem.ts'
import { Problem } from './problem.ts'
import type { Reading } from './read-all.ts'
import { demandTotal, MAX_ITEMS, readAll } from './read-all.ts'
import { fieldsOf, textOf } from './values.ts'

const MIN_ITEMS = 3

/** Every item that the user's URL gives, and what the checks of its sorts and filters need. */
export interface Collection {
  endpoint: Endpoint
  items: readonly unknown[]
  nameOf: Identity
  attempt: Attempt
}

async function readWhole(endpoint: Endpoint): Promise<Reading> {
  const list = endpoint.list()
  return readAll(list).catch((error: unknown) => {
    if (!(error instanceof PaginationError)) throw error
    const reason = 'Nothing can be checked without all of its items. Give a URL that the endpoint serves.'
    throw new Problem(list.request, `is refused with "${error.detail}"`, reason)
  })
}

function demandStable({ list, items }: Reading, again: Reading, nameOf: Identity): void {
  if (`${items.map(nameOf)}` === `${again.items.map(nameOf)}`) return
  const reason =
    'The order must end in a key that no two items share, and nothing may write during the check.'
  throw new Problem(list.request, 'gives another order, or other items, each time', reason)
}

/** Items without an id can be alike in all that they show. */
function demandNoTwins({ list, items }: Reading): void {
  if (!fieldsOf(items).some((field) => /^_?(?:id|uuid)$/i.test(field))) return
  const [twin] = without(items, [...new Map(items.map((item) => [textOf(item), item])).values()], textOf)
  if (twin === undefined) return
  const reason = 'Its key repeats. A join may give one row several times, or the pages may overlap.'
  throw new Problem(list.request, `gives ${shortened(textOf(twin))} more than once`, reason)
}

/** Reads and checks the URL as it is given. It throws if its sorts and filters cannot be compared with it. */
export async function toCollection(endpoint: Endpoint, attempt: Attempt): Promise<Collection> {
  const reading = await readWhole(endpoint)
  const { list, items, isCut, first } = reading
  const again = await readWhole(endpoint)
  const nameOf = toIdentity(items, again.items)
  demandStable(reading, again, nameOf)
  await checkPages(reading, nameOf, attempt)
  await attempt(async () => demandTotal(first, reading))
  await attempt(async () => demandNoTwins(reading))
  if (isCut)
    throw new Problem(
      list.request,
      `has more than ${MAX_ITEMS} items, so the check stopped after it had walked those, and tried no sort or filter`,
      'Check with less data, or narrow the URL with a filter.',
    )
  if (items.length < MIN_ITEMS)
    throw new Problem(
      list.request,
      'has too little data to be checked',
      `It needs at least ${MIN_ITEMS} items.`,
    )
  return { endpoint, items, nameOf, attempt }
}
