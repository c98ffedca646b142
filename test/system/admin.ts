// A react-admin list, as its tutorial writes one.
import simpleRestProvider from 'ra-data-simple-rest'
import { createElement as h } from 'react'
import { Admin, Datagrid, List, Resource, SearchInput, TextField, TextInput } from 'react-admin'
import { createRoot } from 'react-dom/client'

const filters = [
  h(SearchInput, { source: 'q', alwaysOn: true }),
  h(TextInput, { source: 'country', alwaysOn: true }),
]
const columns = ['name', 'population'].map((source) => h(TextField, { source, key: source }))
const list = () => h(List, { filters }, h(Datagrid, { bulkActionButtons: false }, columns))

createRoot(document.querySelector('div')).render(
  h(
    Admin,
    { dataProvider: simpleRestProvider(location.origin), disableTelemetry: true },
    h(Resource, { name: 'cities', list }),
  ),
)
