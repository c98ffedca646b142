export { openapi } from './openapi/openapi.ts'
