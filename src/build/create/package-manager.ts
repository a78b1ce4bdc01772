import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** How a package manager's commands begin. */
export interface PackageManager {
  readonly install: string
  readonly run: string
  readonly exec: string
}

const managers: Readonly<Record<string, PackageManager & { lockfile: string }>> = {
  pnpm: { lockfile: 'pnpm-lock.yaml', install: 'pnpm install', run: 'pnpm', exec: 'pnpm' },
  yarn: { lockfile: 'yarn.lock', install: 'yarn install', run: 'yarn', exec: 'yarn' },
  npm: { lockfile: 'package-lock.json', install: 'npm install', run: 'npm run', exec: 'npx' },
}

/** The one whose lockfile is nearest to a folder, or else the one that runs this command. */
export function packageManager(folder: string): PackageManager {
  const locked = Object.values(managers).find(({ lockfile }) => existsSync(join(folder, lockfile)))
  if (locked) return locked
  if (dirname(folder) !== folder) return packageManager(dirname(folder))
  return managers[process.env.npm_config_user_agent?.split('/')[0] ?? ''] ?? managers.npm!
}
