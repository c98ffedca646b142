import { demand, demandBooleans, demandNoOthers } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import { invalidFilter } from '../../contract/filter.ts'
import type { Page, PageResult, Sort } from '../../contract/page.ts'
import { invalidCursor } from '../cursor.ts'
import { orderFor, pageStore } from '../store/from-store.ts'
import type { StoreQuery } from '../store/store.ts'
import { asServed } from './as-served.ts'
import { hasFewValues } from './enum-order.ts'
import type { Selection } from './query.ts'
import { toOrderBy, toSort, withField, without } from './query.ts'
import type { Delegate, Path } from './schema.ts'
import { pathOf, schemaOf } from './schema.ts'
import type { Item, PayloadOf, PrismaModel, QueryOf } from './types.ts'
import { allOf } from './where.ts'

type Scalar<Model extends PrismaModel> = keyof PayloadOf<Model>['scalars'] & string

interface PrismaOptions<Model extends PrismaModel, Query> {
  /** The arguments of `findMany`, without `take`, `skip`, `cursor` or `distinct`. */
  query?: Query
  /** The field, or fields, that no two rows share. It ends every order. */
  key: Scalar<Model> | readonly Scalar<Model>[]
  /** Applies when the client sent no sort. Default: the query's own. */
  orderBy?: readonly Sort[] | undefined
  /** `false` never counts. */
  count?: boolean | undefined
}

/** A value of the right type can still be wrong for its column: out of range, or text that is no uuid. */
const isUnfitValue = (error: unknown): boolean =>
  /^P20(?:07|20|23|33)$/.test(`${(error as { code?: string })?.code}`)

/** The selection with every field of the order, and the paths that must be taken out of the items again. */
function withOrder(given: Selection, terms: readonly Sort[]): { selection: Selection; added: string[][] } {
  let selection = given
  const added: string[][] = []
  for (const { field } of terms) {
    const [wider, path] = withField(selection, field.split('.'))
    selection = wider
    if (path) added.push(path)
  }
  return { selection, added }
}

/** Pages a Prisma model. The items are what `findMany` gives for the query. */
export async function fromPrisma<Model extends PrismaModel, const Query extends QueryOf<Model> = never>(
  model: Model,
  page: Page,
  options: PrismaOptions<Model, Query>,
): Promise<PageResult<Item<PayloadOf<Model>, [Query] extends [never] ? object : Query>>> {
  const delegate = model as unknown as Delegate
  const schema = schemaOf(delegate)
  const { query = {}, key, orderBy: givenOrder, count = true, ...others } = options
  demandNoOthers('the Prisma options', others)
  demandBooleans({ count })
  const {
    where: own = {},
    orderBy: ownOrder,
    take,
    skip,
    cursor,
    distinct,
    ...rest
  } = query as Record<string, unknown>
  for (const [name, value] of Object.entries({ take, skip, cursor, distinct }))
    demand(value === undefined, `the ${name} of query`, 'left out, since paging chooses the rows', value)

  const path = (field: string): Path => pathOf(schema, delegate.$name, field)
  const orderBy = givenOrder ?? toSort(ownOrder)
  const { terms } = orderFor(page, { key, orderBy })
  const { selection, added } = withOrder(rest, terms)
  const tests = asServed([...(page.filter ?? []), ...(page.logic ?? [])], (field) => path(field).field.type)
  const filtered = [own, await allOf({ delegate, schema }, tests)]

  async function find({ where, orderBy, offset, limit }: StoreQuery): Promise<unknown[]> {
    // The client's filter is not among these, so a value that does not fit came from its cursor.
    const range = await allOf({ delegate, schema }, where).catch((error: unknown) => {
      throw error instanceof PaginationError && error.code === 'invalid_filter' ? invalidCursor() : error
    })
    return delegate.findMany({
      ...selection,
      where: { AND: [...filtered, range] },
      orderBy: orderBy.map((term) => toOrderBy(term, path(term.field))),
      skip: offset,
      take: limit,
    })
  }
  const store = {
    key,
    orderBy,
    find,
    count: count ? () => delegate.count({ where: { AND: filtered } }) : undefined,
  }
  const isTied = hasFewValues(schema, path((terms[0] as Sort).field))
  const result = await pageStore({ ...page, filter: [], logic: [] }, store, isTied).catch(
    async (error: unknown) => {
      if (tests.length === 0 || !isUnfitValue(error)) throw error
      await delegate.findMany({ where: own, take: 1 })
      throw invalidFilter("A value in the filter is not of its column's type.")
    },
  )
  return { ...result, items: result.items.map((item) => added.reduce(without, item)) as never[] }
}
