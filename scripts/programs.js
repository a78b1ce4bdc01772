// Finds the programs that tests and benchmarks drive, and installs those that are missing.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { chromium } from 'playwright-core'

const programs = {
  chromium: { setting: 'CHROMIUM_PATH', debian: 'chromium', names: ['chromium', 'chromium-browser', 'google-chrome'] },
  firefox: { setting: 'FIREFOX_PATH', debian: 'firefox-esr', names: ['firefox-esr', 'firefox'] },
  nginx: { setting: 'NGINX_PATH', debian: 'nginx-light', names: ['nginx'] },
}

function onPath(names) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
}

/** The path of `chromium`, `firefox` or `nginx`, or `undefined` if it is not installed. */
export function locate(program) {
  const { setting, names } = programs[program]
  const chosen = process.env[setting]
  if (chosen && !existsSync(chosen)) throw new Error(`${setting} is ${chosen}, but there is no such file.`)
  const bundled =
    program === 'chromium' && existsSync(chromium.executablePath()) ? chromium.executablePath() : undefined
  return chosen || onPath(names) || bundled
}

/** The path of a program, or an error that says how to get it. */
export function need(program) {
  const { setting, debian } = programs[program]
  const path = locate(program)
  if (path) return path
  throw new Error(
    `This needs ${program}. Install it (on Debian: apt-get install ${debian}), or set ${setting} to its path.`,
  )
}

/** Whether packages can be installed with apt. */
export function canInstall() {
  return process.getuid?.() === 0 && !!onPath(['apt-get'])
}

/** Installs a program if it is missing and that can be done, and gives its path. */
export function provide(program) {
  const run = (command, ...args) =>
    spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } })
  if (!locate(program) && canInstall()) {
    run('apt-get', 'update', '-qq')
    run('apt-get', 'install', '-y', '-qq', programs[program].debian)
  }
  if (!locate(program) && program === 'chromium') {
    run(
      process.execPath,
      fileURLToPath(new URL('../node_modules/playwright-core/cli.js', import.meta.url)),
      'install',
      'chromium',
    )
  }
  return need(program)
}

// Chromium heeds only the last such list, so this one repeats those of Playwright's that keep the browser off the
// network and out of a test's way. The omnibox's pages alone cost a second of CPU for every new window.
const unwantedFeatures = [
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'AimEnabled', 'LensOverlay', 'MediaRouter'],
  ...['NetworkTimeServiceQuerying', 'OptimizationHints', 'PreconnectToSearch', 'HttpsUpgrades', 'PaintHolding'],
  ...['HttpsFirstBalancedModeAutoEnable', 'AvoidCorsURLLoaderRestartOnRedirect', 'DestroyProfileOnBrowserClose'],
  ...['AvoidUnnecessaryBeforeUnloadCheckSync', 'ThirdPartyStoragePartitioning'],
]

/** The flags that tests and benchmarks start Chromium with. */
export const chromiumArgs = ['--disable-quic', `--disable-features=${unwantedFeatures}`]
