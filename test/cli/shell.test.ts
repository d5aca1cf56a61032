import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { allowsLine, allowsPermission, allowsRequest, webPreferences } from '../../electron/policy.ts'

test('the shell lets through only its own page', () => {
  expect(webPreferences('preload')).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  const urls = ['app://waggle/assets/a.js', 'app://waggle.example/', 'https://example.org/', 'file:///etc/passwd']
  expect(urls.map(allowsRequest)).toEqual([true, false, false, false])
  expect(urls.map((url) => allowsLine({ url, parent: null }, '{}'))).toEqual([true, false, false, false])
  expect([
    allowsLine({ url: urls[0], parent: {} }, '{}'),
    allowsLine({ url: urls[0], parent: null }, {}),
    allowsLine(null, ''),
  ]).toEqual([false, false, false])
  expect(['clipboard-sanitized-write', 'media', 'geolocation'].map((name) => allowsPermission(name, urls[0]))).toEqual([
    true,
    false,
    false,
  ])
})

test('electron-builder accepts its configuration', async () => {
  const { getConfig, validateConfiguration } = createRequire(import.meta.url)(
    'app-builder-lib/out/util/config/config.js',
  )
  const config = await getConfig(process.cwd(), 'electron-builder.yml', null)
  const quiet = { isEnabled: false, add() {} }
  await validateConfiguration(config, quiet)
  expect(config.productName).toBe('Waggle')
  await expect(validateConfiguration({ ...config, noSuchOption: 1 }, quiet)).rejects.toThrow('noSuchOption')
})
