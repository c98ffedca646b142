export { xml } from './formats/xml.ts'
export type { Format } from './http/accept.ts'
