import { demand } from '../contract/demand.ts'
import { isResponse } from '../contract/is-response.ts'

export function demandData<Result>(result: Result | Response): asserts result is Result {
  demand(!isResponse(result), 'the result', '{ items, total? }, since there is no response', result)
}
