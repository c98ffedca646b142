import { timeZones } from '../time-zones.ts'

// A bare default function would be given Node's (req, res) instead of a Request.
export default { fetch: timeZones }
