import { demandBooleans, demandNoOthers } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import type { Page, PageResult, Sort } from '../../contract/page.ts'
import { toModel } from './model.ts'
import { pageModel } from './page-model.ts'
import type { Item, PayloadOf, PrismaModel, QueryOf } from './types.ts'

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

/** Prisma keeps only the low 32 bits of `skip`, and so would give an early page. */
const MAX_OFFSET = 2 ** 31

/**
 * Pages a Prisma model. The items are what `findMany` gives for the query. A sort or a filter can use a field of a
 * to-one relation, and a field that the query does not select. On SQLite, Prisma ignores case only for ASCII. On D1
 * it takes lists of about 90 values, and searches of 48 bytes. On both, a filter on a date takes three more queries,
 * so give that field an index.
 *
 * @example
 * await fromPrisma(prisma.post, page, { query: { where: { published: true } }, key: 'id' })
 */
export async function fromPrisma<Model extends PrismaModel, const Query extends QueryOf<Model> = never>(
  model: Model,
  page: Page,
  options: PrismaOptions<Model, Query>,
): Promise<PageResult<Item<PayloadOf<Model>, [Query] extends [never] ? object : Query>>> {
  const paged = toModel(model, page.lists)
  const { query = {}, key, orderBy, count = true, ...others } = options
  demandNoOthers('the Prisma options', others)
  demandBooleans({ count })
  if (page.offset > MAX_OFFSET)
    throw new PaginationError('offset_too_large', `The offset must be at most ${MAX_OFFSET}.`)
  return (await pageModel(paged, page, { query, key, orderBy, count })) as PageResult<never>
}
