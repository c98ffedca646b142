import type { Vocabulary } from './clause.ts'
import { jsonApi } from './json-api.ts'
import { odata } from './odata.ts'
import { jsonServer, plain } from './plain.ts'
import { postgrest } from './postgrest.ts'
import { reactAdmin } from './react-admin.ts'

export type VocabularyName = 'plain' | 'json-server' | 'react-admin' | 'postgrest' | 'odata' | 'json-api'

/** In the order in which they are asked to read a parameter. */
export const VOCABULARIES: Readonly<Record<VocabularyName, Vocabulary>> = {
  odata,
  'react-admin': reactAdmin,
  'json-api': jsonApi,
  postgrest,
  plain,
  'json-server': jsonServer,
}

/** How each says that a field has a value, with the simplest first. */
export const examplesFor = (field: string): Record<VocabularyName, string> => ({
  plain: `${field}=value or ${field}[gte]=value`,
  'json-server': `${field}=value or ${field}_gte=value`,
  'json-api': `filter[${field}]=value`,
  postgrest: `${field}=eq.value`,
  odata: `$filter=${field.replaceAll('.', '/')} eq 'value'`,
  'react-admin': `filter={"${field}":"value"}`,
})
