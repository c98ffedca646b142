// bun functions/bun.ts
import { timeZones } from './time-zones.ts'

export default { fetch: timeZones, hostname: '127.0.0.1' }
