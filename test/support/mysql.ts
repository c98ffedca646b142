import { randomUUID } from 'node:crypto'
import { userInfo } from 'node:os'
import { createConnection } from 'mysql2/promise'
import { freePort, run, scratch, start } from './process.ts'

async function startMariadb() {
  const folder = scratch()
  const port = await freePort()
  const options = ['--no-defaults', `--datadir=${folder.path}`, `--user=${userInfo().username}`]
  await run('mariadb-install-db', [...options, '--auth-root-authentication-method=normal'])
  const listen = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder.path}/socket`]
  const args = [...options, ...listen, '--innodb-flush-log-at-trx-commit=0']
  const env = { PATH: `${process.env.PATH}:/usr/sbin` }
  const server = await start('mariadbd', args, env, /(ready for connections)/)
  return { url: `mysql://root@127.0.0.1:${port}`, close: () => server.close().finally(folder.remove) }
}

/** A new database on the server that MYSQL_URL names, or else on a MariaDB of its own. */
export async function startMysql() {
  const server = process.env.MYSQL_URL ? { url: process.env.MYSQL_URL } : await startMariadb()
  const { hostname: host, port, username: user, password } = new URL(server.url)
  const database = `paging_${randomUUID().slice(0, 8)}`
  const admin = await createConnection(server.url)
  await admin.query(`CREATE DATABASE ${database} CHARACTER SET utf8mb4`)
  const [[{ version }]] = await admin.query('SELECT version() AS version')
  const address = { host, port: Number(port), user, password, database }
  const connections = [admin]

  /** Gives a function that runs a statement. `set` is for the session, and the rest are options of mysql2. */
  async function connect({ method = 'query', set = '', ...options } = {}) {
    const connection = await createConnection({ ...address, ...options })
    connections.push(connection)
    if (set) await connection.query(`SET ${set}`)
    return Object.assign(async (sql, params?) => (await connection[method](sql, params))[0], { connection })
  }
  async function close() {
    await admin.query(`DROP DATABASE ${database}`)
    await Promise.all(connections.map((connection) => connection.end()))
    await server.close?.()
  }
  return { address, version, isMariadb: /MariaDB/.test(version), connect, close }
}

/** The counters leave out an index's entries that the storage engine passes over by itself. */
export const COUNTS_ALL = "optimizer_switch = 'index_condition_pushdown=off'"

/** The rows that a session has read, by the server's counters. Asking adds none. */
export async function handlerReads(run) {
  const rows = await run("SHOW SESSION STATUS LIKE 'Handler_read%'")
  return rows.reduce((sum, { Value }) => sum + Number(Value), 0)
}

/** MySQL has no NULLS FIRST or LAST. */
export const withoutNullsClause = (sql) =>
  sql.replace(
    /(\w+) (asc|desc) NULLS (first|last)/gi,
    (_, name, direction, nulls) =>
      `${name} IS NULL ${/last/i.test(nulls) ? 'ASC' : 'DESC'}, ${name} ${direction}`,
  )

/** A SELECT of the numbers from 1, as `i`. A recursive WITH stops at 1,000. */
export function numbersUpTo(count) {
  const digits = `(${[...'0123456789'].map((digit) => `SELECT ${digit} AS d`).join(' UNION ALL ')})`
  const places = [...`${count - 1}`].map((_, at) => at)
  const sum = places.map((at) => `${10 ** at} * p${at}.d`).join(' + ')
  return `(SELECT i FROM (SELECT 1 + ${sum} AS i FROM ${places.map((at) => `${digits} p${at}`).join(' CROSS JOIN ')}) n WHERE i <= ${count}) numbers`
}
