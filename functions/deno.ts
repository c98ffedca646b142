// deno serve functions/deno.ts
import { timeZones } from './time-zones.ts'

export default { fetch: timeZones }
