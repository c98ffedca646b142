import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { delimiter, join, resolve } from 'node:path'

// npm puts only the root's commands on the PATH.
process.env.PATH = resolve('test/node_modules/.bin') + delimiter + process.env.PATH

export function scratch(parent = tmpdir()) {
  const path = mkdtempSync(join(parent, 'with-pagination-'))
  const remove = () => rmSync(path, { recursive: true, force: true })
  return { path, remove, [Symbol.dispose]: remove }
}

/** Resolves to what the command printed; a failure's message holds it too. */
export function run(command, args, options = {}) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { maxBuffer: 2 ** 26, ...options }, (error, stdout, stderr) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout + stderr),
    )
  })
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((resolve) => server.close(resolve))
  return port
}

/** Starts a server in a process group of its own, and waits until it prints its URL. */
export async function start(command, args, env = {}, ready = /(http:\/\/127\.0\.0\.1:\d+)/, options = {}) {
  const child = spawn(command, args, {
    ...options,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', ...env },
  })
  let output = ''
  const url = await new Promise((resolve, reject) => {
    const watch = (chunk) => {
      output += chunk
      const match = ready.exec(output)
      if (match) resolve(match[1])
    }
    child.stdout.on('data', watch)
    child.stderr.on('data', watch)
    child.on('error', reject)
    child.on('exit', () => reject(new Error(`${command} ended:\n${output}`)))
  })
  const close = async () => {
    if (child.exitCode !== null || child.signalCode !== null) return
    const ended = once(child, 'close')
    process.kill(-child.pid, 'SIGTERM')
    await ended
  }
  return { url, close, output: () => output, [Symbol.asyncDispose]: close }
}
