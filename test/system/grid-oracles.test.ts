// Each grid sorts and filters the same rows twice in Chromium: by itself, and through our endpoint. The actions are
// seeded, and leave out only the differences that docs/reference/filters.md lists.
import { afterAll, expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { bootstrapTable, dataTables, defaultDialects, tabulator } from 'with-pagination/dialects'
import { fields } from 'with-pagination/filters'
import { launchBrowser } from '../support/browser.ts'
import { opener, siteWith } from '../support/page.ts'
import { random } from '../support/random.ts'

const VALUES = {
  name: ['Ada lovelace', 'Bo', 'Cy young', 'Dee 50%', "Eve o'hara", 'Finn, jr.', 'Gus (bo)', 'Love'],
  status: ['active', 'inactive', 'new', ''],
  note: ['love', 'young', 'zzz'],
  size: [-3, 7, 42, 100.5],
  day: ['2025-12-31', '2026-01-05', '2026-01-15', '2026-02-28', '2026-10-01'].flatMap((day) =>
    ['00:00', '23:59'].map((time) => `${day}T${time}:00.000Z`),
  ),
  isPaid: [true, false],
}
const FIELDS = ['id', ...Object.keys(VALUES)]
/** The note is only searched. */
const DECLARED = Object.keys(VALUES).filter((field) => field !== 'note')
const TEXTS = ['love', 'LOVE ada', 'o', '%', "o'h", ', j', '(bo', '"cy y"', 'act', 'young', 'nothing']

const seeded = random(1)
const ROWS = seeded.list(150, (id) => ({
  id,
  ...Object.fromEntries(
    Object.entries(VALUES).map(([field, values]) => [field, seeded.chance(15) ? null : seeded.pick(values)]),
  ),
}))

const endpoint = withPagination((_, page) => fromArray(ROWS, page), {
  ...fields(
    {
      id: 'number',
      name: 'string',
      status: 'string',
      size: 'number',
      day: 'date',
      isPaid: 'boolean',
    },
    { search: ['name', 'status', 'note'], logic: true },
  ),
  dialects: [...defaultDialects, dataTables(), tabulator(), bootstrapTable()],
})
const site = await siteWith('/rows', endpoint)
const browser = await launchBrowser()
afterAll(() => Promise.all([browser.close(), site.close()]))

/**
 * The script defines `show(action, isRemote)`, which gives the ids on the screen and the total. Each action has a
 * `sort` that ends in the id, and a `page`.
 */
async function expectSame(html, script, filterOf, css?) {
  const { page, alerts } = await opener(browser, site)(
    html,
    `const ROWS = ${JSON.stringify(ROWS)}, FIELDS = ${JSON.stringify(FIELDS)}; ${script}`,
    css,
  )
  const r = random(2)
  const totals = new Set()
  for (let run = 0; run < 120; run++) {
    const field = r.pick(['id', 'name', 'size', 'day', 'isPaid'])
    const action = { field, direction: r.pick(['asc', 'desc']), page: r.int(2), ...filterOf(r) }
    const [local, remote] = await page.evaluate(
      (action) => Promise.all([show(action, false), show(action, true)]),
      action,
    )
    // Where the NULLs go is the database's choice, so then only the totals must agree.
    const hasOrder = action.field === 'id' || action.isWithoutNulls
    const shown = ({ ids, total }) => ({ total, ids: hasOrder ? ids : ids.length })
    expect(shown(remote), JSON.stringify(action)).toEqual(shown(local))
    totals.add(local.total)
  }
  expect(alerts).toEqual([])
  expect(totals.size).toBeGreaterThan(8)
}

const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')

test('DataTables', () =>
  expectSame(
    '<table id="local"></table><table id="remote"></table>',
    `import DataTable from 'datatables.net'
    const columns = () => FIELDS.map((data) => ({ data, title: data, searchable: data !== 'note' && data !== 'id' }))
    const tables = [
      new DataTable('#local', { data: ROWS, columns: columns() }),
      new DataTable('#remote', { ajax: '/rows', serverSide: true, columns: columns() }),
    ]
    const ready = tables[1].ready ? new Promise((resolve) => tables[1].ready(resolve)) : undefined
    const drawn = (table, draw) => new Promise((resolve) => { table.one('draw', resolve); draw() })
    window.show = async ({ field, direction, page, search = '', group = '', fixed = null, boxes }, isRemote) => {
      await ready
      const table = tables[+isRemote]
      table.search(search).search.fixed('own', fixed).columns([1, 2]).search(group)
      for (const [at, name] of FIELDS.entries()) table.column(at).search(...(boxes[name] ?? ['', { regex: false }]))
      await drawn(table, () => table.order([[FIELDS.indexOf(field), direction], [0, 'asc']]).draw())
      if (page < table.page.info().pages) await drawn(table, () => table.page(page).draw('page'))
      return { ids: table.rows({ page: 'current' }).data().pluck('id').toArray(), total: table.page.info().recordsDisplay }
    }`,
    (r) => {
      const typed = (text) => [text, { regex: false, smart: true }]
      const chosen = (pattern) => [pattern, { regex: true, smart: false }]
      const value = (field) => escaped(r.pick(VALUES[field]))
      const boxes = [
        ['name', typed(r.pick(TEXTS))],
        ['name', chosen(`^${value('name')}$`)],
        ['status', chosen(r.pick([`^${value('status')}$`, `^(new|${value('status')})$`, '^new$|^active$']))],
        ['size', r.pick([typed('42'), chosen('^100\\.5$')])],
        [
          'day',
          typed(
            r.pick(['2026', '202', '2026-', '2026-0', '2026-01', '2026-01-1', '2026-01-15', '2025-12-31']),
          ),
        ],
        ['isPaid', typed(r.pick(['true', 'false']))],
      ]
      const [field, box] = r.pick(boxes)
      // Its own search box looks at dates and booleans too.
      const text = () => r.pick(TEXTS.filter((one) => one !== 'o'))
      return {
        [r.pick(['search', 'group', 'fixed', 'none'])]: text(),
        ...(r.chance(60) &&
          !/^\^.*[(|^]\)?\$$/.test(box[0]) && { field, isWithoutNulls: field !== 'status' }),
        boxes: { [field]: box },
      }
    },
  ))

test('Tabulator', () =>
  expectSame(
    '<div id="local"></div><div id="remote"></div>',
    `import { TabulatorFull } from 'tabulator-tables'
    const SORTERS = { id: 'number', size: 'number', isPaid: 'boolean' }
    const remote = { ajaxURL: '/rows', paginationMode: 'remote', sortMode: 'remote', filterMode: 'remote' }
    window.show = async ({ field, direction, page, filter }, isRemote) => {
      const table = new TabulatorFull(isRemote ? '#remote' : '#local', {
        ...(isRemote ? remote : { data: ROWS }),
        columns: FIELDS.map((field) => ({ field, title: field, sorter: SORTERS[field] ?? 'string' })),
        pagination: true, paginationSize: 10, sortOrderReverse: true, initialFilter: filter,
        initialSort: [{ column: field, dir: direction }, ...(field === 'id' ? [] : [{ column: 'id', dir: 'asc' }])],
      })
      let total
      table.on('dataLoaded', () => { total = table.modules.page.remoteRowCountEstimate })
      await new Promise((resolve) => table.on(isRemote ? 'dataProcessed' : 'tableBuilt', resolve))
      if (page < table.getPageMax()) await table.setPage(page + 1)
      const shown = { ids: table.getData('display').map(({ id }) => id), total: isRemote ? total : table.getDataCount('active') }
      table.destroy()
      return shown
    }`,
    (r) => {
      function test() {
        const field = r.pick(DECLARED)
        const value = () => r.pick(VALUES[field])
        return r.pick([
          { field, type: r.pick(['=', '!=']), value: r.chance(30) ? null : value() },
          { field, type: 'in', value: r.pick([[], [value(), value()], [null, value()]]) },
          {
            field: r.pick(['name', 'status']),
            type: r.pick(['like', 'starts', 'ends']),
            value: r.pick([...TEXTS, '', null]),
          },
          { field: 'size', type: r.pick(['>', '>=']), value: r.pick([7, 42]) },
          { field: 'day', type: r.pick(['<', '>']), value: r.pick(VALUES.day) },
          { field: 'day', type: 'like', value: r.pick(['2026-01', '2026-01-15']) },
        ])
      }
      const field = r.pick(['name', 'size', 'day', 'isPaid'])
      const filter = r.list(1 + r.int(2), () => (r.chance(30) ? [test(), test()] : test()))
      return { field, isWithoutNulls: true, filter: [...filter, { field, type: '!=', value: null }] }
    },
    'tabulator-tables/dist/css/tabulator.css',
  ))

test('bootstrap-table', () =>
  expectSame(
    '<table id="local"></table><table id="remote"></table>',
    `window.jQuery = window.$ = require('jquery')
    require('bootstrap-table/dist/bootstrap-table.js')
    window.show = (action, isRemote) => new Promise((resolve, reject) => {
      const table = $(isRemote ? '#remote' : '#local').bootstrapTable('destroy')
      const shown = () => resolve({
        ids: table.find('tbody tr[data-index] td:first-child').toArray().map((cell) => cell.textContent),
        total: table.bootstrapTable('getOptions').totalRows,
      })
      table.bootstrapTable({
        ...(isRemote ? { url: '/rows', sidePagination: 'server', onLoadSuccess: () => setTimeout(shown), onLoadError: reject } : { data: [...ROWS] }),
        columns: FIELDS.map((field) => ({ field, sortable: true, searchable: action.searched.includes(field) })),
        pagination: true, search: true, searchable: true, searchText: action.search, sortName: action.field, sortOrder: action.direction,
      })
      if (!isRemote) shown()
    })`,
    (r) => ({
      field: r.pick(['id', 'size']),
      search: r.pick(['', ...TEXTS.filter((text) => !text.includes(' '))]),
      searched: r.pick([['name'], ['name', 'status'], ['name', 'status', 'note']]),
    }),
  ))

test.each(['odata-v4', 'odata'])("Kendo's DataSource of type %s", (type) =>
  expectSame(
    '',
    `window.jQuery = window.$ = require('jquery')
    require('kendo-ui-core/js/kendo.data.js')
    require('kendo-ui-core/js/kendo.data.odata.js')
    const remote = {
      type: '${type}', transport: { read: { url: '/rows', dataType: 'json' } },
      serverPaging: true, serverSorting: true, serverFiltering: true,
    }
    window.show = async ({ field, direction, page, filter }, isRemote) => {
      const source = new kendo.data.DataSource({
        ...(isRemote ? remote : { data: ROWS }), schema: { model: { fields: { day: { type: 'date' } } } },
      })
      const withDates = JSON.parse(JSON.stringify(filter), (_, value) => (/^20.*Z$/.test(value) ? new Date(value) : value))
      if (!isRemote) await source.read()
      await source.query({ page: page + 1, pageSize: 10, sort: [{ field, dir: direction }, { field: 'id', dir: 'asc' }], filter: withDates })
      return { ids: source.view().map(({ id }) => id), total: source.total() }
    }`,
    (r) => {
      function test() {
        const field = r.pick(DECLARED)
        const text = { field: r.pick(['name', 'status']), ignoreCase: true }
        return r.pick([
          {
            field,
            operator: r.pick(['eq', 'neq']),
            value: r.pick(VALUES[field].filter((value) => value !== '')),
          },
          { field, operator: r.pick(['isnull', 'isnotnull']) },
          {
            ...text,
            operator: r.pick(['contains', 'doesnotcontain', 'startswith', 'endswith']),
            value: r.pick(TEXTS),
          },
          {
            field: 'status',
            operator: r.pick(['isempty', 'isnotempty', 'isnullorempty', 'isnotnullorempty']),
          },
          { field: 'size', operator: r.pick(['gt', 'gte']), value: r.pick([7, 42]) },
          { field: 'day', operator: r.pick(['gt', 'gte']), value: r.pick(VALUES.day) },
        ])
      }
      const field = r.pick(['name', 'size', 'day', 'isPaid'])
      const filters = [
        { logic: r.pick(['and', 'or']), filters: r.list(1 + r.int(2), test) },
        { field, operator: 'isnotnull' },
      ]
      return { field, isWithoutNulls: true, filter: { logic: 'and', filters } }
    },
  ),
)
