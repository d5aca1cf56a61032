import { join } from 'node:path'
import { Readable } from 'node:stream'
import {
  app,
  BrowserWindow,
  dialog,
  ipcMain,
  protocol,
  safeStorage,
  session,
  type UtilityProcess,
  utilityProcess,
} from 'electron'
import { attachment, isAttachment } from '../core/api/attachments.ts'
import { bundleFile } from '../core/api/bundle.ts'
import { RpcClient } from '../core/api/client.ts'
import { defaultHome } from '../core/rpc/open.ts'
import { keychainSecret } from './keychain.ts'
import {
  allowsLine,
  allowsPermission,
  allowsRequest,
  CHANNELS,
  ORIGIN,
  restartDelay,
  SCHEME,
  webPreferences,
} from './policy.ts'

const STOP_MS = 10_000
const options = {
  home: defaultHome(),
  network: process.env.WAGGLE_NETWORK,
  ...JSON.parse(process.env.WAGGLE_OPTIONS ?? '{}'),
}
const beside = (name: string): string => join(import.meta.dirname, name)

let window: BrowserWindow | undefined
let engine: UtilityProcess | undefined
let state: 'open' | 'closed' = 'closed'
let quitting = false

const api = new RpcClient((line) => (state === 'open' ? engine?.postMessage({ shell: line }) : api.fail()))

async function offerKeychain(): Promise<void> {
  const secret = await keychainSecret(safeStorage, join(options.home, 'keychain'))
  // Before there is an account this fails, and is tried again when one is made.
  if (secret) await api.call('account.useKeychain', { secret }).catch(() => {})
}
api.subscribe(({ name }) => name === 'account' && offerKeychain())

function tell(channel: string, value: string): void {
  if (window && !window.isDestroyed()) window.webContents.send(channel, value)
}

function startEngine(crashes: number): void {
  const started = performance.now()
  engine = utilityProcess.fork(beside('electron-engine.js'), [JSON.stringify(options)], {
    serviceName: 'Waggle engine',
  })
  engine.on('message', ({ line, shell, ready, failed }) => {
    if (shell) api.receive(shell)
    if (line) tell(CHANNELS.line, line)
    if (ready) {
      state = 'open'
      tell(CHANNELS.state, state)
      void offerKeychain()
    }
    if (failed) {
      dialog.showErrorBox('Waggle cannot start', failed)
      app.quit()
    }
  })
  engine.on('exit', () => {
    engine = undefined
    api.fail()
    state = 'closed'
    tell(CHANNELS.state, state)
    const inARow = performance.now() - started > 60_000 ? 0 : crashes + 1
    if (quitting) app.quit()
    else setTimeout(() => startEngine(inARow), restartDelay(inARow))
  })
}

function start(): void {
  const { defaultSession } = session
  defaultSession.setPermissionRequestHandler((_, permission, answer, { requestingUrl }) =>
    answer(allowsPermission(permission, requestingUrl)),
  )
  defaultSession.setPermissionCheckHandler((_, permission, __, { requestingUrl }) =>
    allowsPermission(permission, requestingUrl),
  )
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => answer({ cancel: !allowsRequest(url) }))
  // Its dictionaries would be fetched from a third party.
  defaultSession.setSpellCheckerLanguages([])
  protocol.handle(SCHEME, async ({ url, headers }) => {
    const { pathname } = new URL(url)
    if (isAttachment(pathname)) {
      const { body, ...init } = await attachment(api, pathname, headers.get('range'))
      return new Response(body && (Readable.toWeb(body) as ReadableStream), init)
    }
    const { body, ...init } = await bundleFile(beside('renderer'), pathname, "'none'")
    return new Response(body, init)
  })
  ipcMain.on(CHANNELS.line, ({ senderFrame }, line) => {
    if (allowsLine(senderFrame, line) && state === 'open') engine?.postMessage(line)
  })
  ipcMain.on(CHANNELS.state, ({ senderFrame }, line) => {
    if (allowsLine(senderFrame, line)) tell(CHANNELS.state, state)
  })

  startEngine(0)
  const size = { width: 1100, height: 740, minWidth: 360, minHeight: 420 }
  window = new BrowserWindow({
    ...size,
    title: 'Waggle',
    autoHideMenuBar: true,
    webPreferences: webPreferences(beside('preload.cjs')),
  })
  void window.loadURL(`${ORIGIN}/`)
}

// Electron's one-instance lock follows this folder, so there is one window for each home.
app.setPath('userData', join(options.home, 'window'))
app.enableSandbox()
protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true, stream: true } }])

if (app.requestSingleInstanceLock()) {
  app.on('second-instance', () => {
    if (window?.isMinimized()) window.restore()
    window?.focus()
  })
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  })
  app.on('window-all-closed', () => app.quit())
  app.on('before-quit', (event) => {
    quitting = true
    if (!engine) return
    event.preventDefault()
    engine.postMessage(null)
    setTimeout(() => engine?.kill(), STOP_MS)
  })
  void app.whenReady().then(start)
} else app.quit()
