import { timeZones } from '../time-zones.ts'

export const config = { runtime: 'edge' }

export default timeZones
