// The recipes of docs/recipes/grids.md, with the real packages in Chromium.
import { afterAll, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { fields } from 'with-pagination/filters'
import { launchBrowser } from '../support/browser.ts'
import { examplePath } from '../support/docs.ts'
import { upTo } from '../support/http.ts'
import { eventually, opener, siteWith } from '../support/page.ts'

const ROWS = upTo(250).map((id) => ({
  id,
  name: id % 9 ? ['Oslo', 'Rome, IT', 'Los & 50%'][id % 3] : null,
  day: `2026-01-${10 + (id % 7)}`,
}))
const options = fields({ id: 'number', name: 'string', day: 'date' }, { search: ['name'], logic: true })
const site = await siteWith(
  '/rows',
  withPagination((_, page) => fromArray(ROWS, page), options),
)
const browser = await launchBrowser()
afterAll(() => Promise.all([browser.close(), site.close()]))
const open = opener(browser, site)

const recipe = (name) =>
  `import { ${name} } from ${JSON.stringify(examplePath('docs/recipes/grids.md', name))}`

async function expectRows(cells, passes, start = 0, isDescending = false) {
  const all = ROWS.filter(passes).map(({ id }) => `${id}`)
  const expected = (isDescending ? all.reverse() : all).slice(start, start + 10)
  expect(expected).not.toEqual([])
  await eventually(cells).toEqual(expected)
  return all.length
}

const all = () => true

test('TanStack Table', async () => {
  const { page } = await open(
    '<main></main>',
    `${recipe('useServerTable')}
    import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
    import { createRoot } from 'react-dom/client'
    const columns = ['id', 'name', 'day'].map((accessorKey) => ({ accessorKey }))
    function Table() {
      window.table = useServerTable('/rows', { columns, ops: { id: 'between', day: 'in' } }).table
      return table.getRowModel().rows.map((row) => <p key={row.id}>{row.getValue('id')}</p>)
    }
    createRoot(document.querySelector('main')).render(<QueryClientProvider client={new QueryClient()}><Table /></QueryClientProvider>)`,
  )
  const cells = () => page.locator('p').allTextContents()
  await expectRows(cells, all)
  await page.evaluate("table.getColumn('id').toggleSorting(true)")
  await expectRows(cells, all, 0, true)
  await page.evaluate('table.nextPage()')
  await expectRows(cells, all, 10, true)
  await page.evaluate("table.getColumn('name').setFilterValue('E, i'); table.firstPage()")
  await expectRows(cells, ({ name }) => name === 'Rome, IT', 0, true)
  await page.evaluate("table.getColumn('id').setFilterValue([undefined, 100])")
  const total = await expectRows(cells, ({ name, id }) => name === 'Rome, IT' && id <= 100, 0, true)
  expect(await page.evaluate('table.getRowCount()')).toBe(total)
  await page.evaluate("table.setColumnFilters([{ id: 'day', value: ['2026-01-10', '2026-01-16'] }])")
  await expectRows(cells, ({ day }) => /[06]$/.test(day), 0, true)
  await page.evaluate("table.setColumnFilters([]); table.setGlobalFilter('rome')")
  await expectRows(cells, ({ name }) => name === 'Rome, IT', 0, true)
})

test("MUI's DataGrid", async () => {
  const { page } = await open(
    '<main style="height: 800px"></main>',
    `${recipe('muiSource')}
    import { DataGrid } from '@mui/x-data-grid'
    import { createRoot } from 'react-dom/client'
    const columns = [{ field: 'id', type: 'number' }, { field: 'name' }, { field: 'day', type: 'date', valueGetter: (day) => new Date(day) }]
    window.api = { current: null }
    createRoot(document.querySelector('main')).render(
      <DataGrid apiRef={api} dataSource={muiSource('/rows')} columns={columns} pageSizeOptions={[10]} initialState={{ pagination: { paginationModel: { pageSize: 10 } } }} />,
    )`,
  )
  const cells = () => page.locator('[role=gridcell][data-field=id]').allTextContents()
  await expectRows(cells, all)
  await page.click('[aria-label="Go to next page"]')
  await expectRows(cells, all, 10)
  await page.evaluate("api.current.sortColumn('id', 'desc')")
  await expectRows(cells, all, 0, true)
  for (const [item, passes] of [
    ["field: 'name', operator: 'contains', value: '& 50%'", ({ name }) => name === 'Los & 50%'],
    ["field: 'name', operator: 'isAnyOf', value: ['Rome, IT', 'Oslo']", ({ name }) => /^[RO]/.test(name)],
    ["field: 'name', operator: 'doesNotContain', value: 'os'", ({ name }) => name === 'Rome, IT'],
    ["field: 'name', operator: 'isEmpty'", ({ name }) => !name],
    ["field: 'name', operator: 'equals'", all],
    ["field: 'id', operator: '<=', value: 77", ({ id }) => id <= 77],
    ["field: 'day', operator: 'after', value: new Date('2026-01-15')", ({ day }) => day > '2026-01-15'],
  ]) {
    await page.evaluate(`api.current.setFilterModel({ items: [{ ${item} }] })`)
    const total = await expectRows(cells, passes, 0, true)
    await eventually(() => page.textContent('.MuiTablePagination-displayedRows')).toContain(`of ${total}`)
  }
  await page.evaluate("api.current.setFilterModel({ items: [], quickFilterValues: ['it', 'rome, i'] })")
  await expectRows(cells, ({ name }) => name === 'Rome, IT', 0, true)
  await page.evaluate("api.current.setFilterModel({ items: [], quickFilterValues: ['it rome'] })")
  await eventually(cells).toEqual([])
})

test('AG Grid', async () => {
  const { page } = await open(
    '<main style="height: 800px"></main>',
    `${recipe('agSource')}
    import { AllCommunityModule, createGrid, ModuleRegistry } from 'ag-grid-community'
    ModuleRegistry.registerModules([AllCommunityModule])
    const filters = { id: 'agNumberColumnFilter', name: 'agTextColumnFilter', day: 'agDateColumnFilter' }
    window.api = createGrid(document.querySelector('main'), {
      datasource: agSource('/rows'), rowModelType: 'infinite', pagination: true, paginationPageSize: 10, paginationPageSizeSelector: false, ensureDomOrder: true,
      columnDefs: Object.entries(filters).map(([field, filter]) => ({ field, filter })),
    })`,
  )
  const cells = () => page.locator('[role=gridcell][col-id=id]').allTextContents()
  await expectRows(cells, all)
  await page.evaluate('api.paginationGoToPage(12)')
  await expectRows(cells, all, 120)
  await page.evaluate("api.applyColumnState({ state: [{ colId: 'id', sort: 'desc' }] })")
  await page.evaluate('api.paginationGoToPage(0)')
  await expectRows(cells, all, 0, true)
  for (const [model, passes] of [
    [
      { name: { type: 'startsWith', filter: 'rome,' }, id: { type: 'lessThan', filter: 99 } },
      ({ name, id }) => name === 'Rome, IT' && id < 99,
    ],
    [{ id: { type: 'inRange', filter: 0, filterTo: 9 } }, ({ id }) => id > 0 && id < 9],
    [{ name: { type: 'blank' } }, ({ name }) => !name],
    [{ day: { type: 'equals', dateFrom: '2026-01-12' } }, ({ day }) => day === '2026-01-12'],
  ]) {
    await page.evaluate((model) => api.setFilterModel(model), model)
    const total = await expectRows(cells, passes, 0, true)
    expect(await page.evaluate('api.paginationGetRowCount()')).toBe(total)
  }
})
