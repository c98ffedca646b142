export { checkEndpoint } from './testing/check-endpoint.ts'
