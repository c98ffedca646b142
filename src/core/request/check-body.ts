import { PaginationError } from '../../contract/error.ts'

/** An offset, a page or a cursor that is not the first, in JSON or in a form. */
const POSITION =
  /(?:^|[&{,]\s*"?)(?:(?:start(?:row)?|offset|skip|pageindex)"?\s*[:=]\s*"?[1-9]\d*\s*(?:["&,}]|$)|page(?:number)?"?\s*[:=]\s*"?(?:[2-9]|1\d)|cursor"?\s*[:=]\s*"?(?!null)\w)/i

/** Refuses a position in a body that nobody has read. The client would get the first page for ever. */
export async function checkBody(request: Request): Promise<void> {
  if (request.bodyUsed || request.body?.locked) return
  // A body can be of any size, so only its first piece is read.
  const { value } = (await request.clone().body?.getReader().read()) ?? {}
  if (POSITION.test(new TextDecoder().decode(value)))
    throw new PaginationError('method_not_supported', 'The position is in the body. Send it in the URL.')
}
