// `npm start`, `npm test` and `prepare`. It runs on the system's Node before anything is installed, so it is plain JavaScript.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = join(dirname(fileURLToPath(import.meta.url)), '..')
const [task, ...args] = process.argv.slice(2)
const inRoot = (...names) => join(root, ...names)

function run(command, commandArgs, env = process.env) {
  const { status, error } = spawnSync(command, commandArgs, { cwd: root, stdio: 'inherit', env })
  if (error) throw error
  if (status !== 0) process.exit(status ?? 1)
}

function node(...nodeArgs) {
  const bin = inRoot('node_modules', 'node', 'bin')
  run(join(bin, process.platform === 'win32' ? 'node.exe' : 'node'), nodeArgs, {
    ...process.env,
    PATH: bin + delimiter + process.env.PATH,
  })
}

function install() {
  const stamp = inRoot('node_modules', '.installed-lockfile')
  const lockfile = readFileSync(inRoot('package-lock.json'), 'utf8')
  const complete = ['vite', 'node/bin/node'].every((name) => existsSync(inRoot('node_modules', name)))
  const current = task === 'prepare' || (existsSync(stamp) && readFileSync(stamp, 'utf8') === lockfile)
  if (!complete || !current) {
    // A global install from git runs `prepare` with settings that would send this install elsewhere.
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^npm_config_(global|prefix|location|install_links|omit|allow_scripts)$/i.test(name),
    )
    run(process.execPath, [process.env.npm_execpath, 'ci', '--include=dev'], {
      ...Object.fromEntries(inherited),
      WAGGLE_INSTALLING: '1',
    })
  }
  writeFileSync(stamp, lockfile)
}

if (!process.env.WAGGLE_INSTALLING) {
  install()
  node('scripts/build.ts')
  if (task === 'start') {
    // Ctrl+C reaches the command too; this process only waits for it.
    process.on('SIGINT', () => {})
    node('bin/waggle.js', ...args)
  }
  if (task === 'test') {
    node('scripts/test-tools.ts')
    node('node_modules/vitest/vitest.mjs', 'run', ...args)
  }
}
