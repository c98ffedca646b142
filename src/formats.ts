export type { Format } from './contract/format.ts'
export { xml } from './formats/xml.ts'
