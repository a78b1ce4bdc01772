import type { KeyObject } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { type Command, InvalidArgumentError } from 'commander'
import type { Outcome } from '../feed/change-feed.js'
import { type HistoryRow, listHistory } from '../feed/list-history.js'
import { type PruneOptions, prune } from '../feed/prune.js'
import { publish } from '../feed/publish.js'
import { rollback, unpublish } from '../feed/rollback.js'
import { serve } from '../feed/serve.js'
import { signFeed } from '../feed/sign-feed.js'
import { generateKey, parseKey } from '../feed/signing.js'
import { MarquetryError, quote } from '../scope/error.js'
import { print, printError } from './print.js'

interface ChangeFlags {
  readonly feed: string
  readonly key?: string
}

const upTo =
  (max: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number from 0 to ${max}.`)
  }

async function keyOf({ key }: ChangeFlags): Promise<KeyObject | undefined> {
  if (key !== undefined) return parseKey(await readFile(key, 'utf8'), key)
  const pem = process.env.MARQUETRY_KEY
  return pem ? parseKey(pem, 'MARQUETRY_KEY') : undefined
}

function describe({ name, added, removed }: Pick<HistoryRow, 'name' | 'added' | 'removed'>): string {
  if (name === undefined) return 'the catalog'
  if (added === undefined) return `${quote(name)} ${removed.join(', ')} taken out`
  return `${quote(name)} ${added}${removed.length ? `, in place of ${removed.join(', ')}` : ''}`
}

function report(verb: string, { moves, notes }: Outcome): void {
  for (const { name, added, removed } of moves) {
    print(`${verb}: ${describe({ name, added: added?.version, removed: removed.map(({ version }) => version) })}.`)
  }
  for (const note of notes) printError(`Note: ${note}`)
}

/** Adds the commands that change, show and serve a feed. */
export function addFeedCommands(program: Command): void {
  const onFeed = (usage: string, description: string): Command =>
    program.command(usage).description(description).requiredOption('--feed <dir>', "the feed's folder")
  const change = (usage: string, description: string): Command =>
    onFeed(usage, description).option(
      '--key <file>',
      'sign the catalog with this private key (or set MARQUETRY_KEY to the key itself)',
    )

  change('publish <built...>', 'Add built modules to a feed, in one step.')
    .option('--beside', 'keep the listed versions too, for hosts and modules that need them')
    .action(async (folders: string[], flags: ChangeFlags) => {
      report('Published', await publish(folders, { ...flags, key: await keyOf(flags) }))
    })

  change('rollback <name...>', 'Take modules back to the release before, in one step.')
    .option('--to <version>', 'go to this release instead')
    .action(async (names: string[], flags: ChangeFlags) => {
      report('Rolled back', await rollback(names, { ...flags, key: await keyOf(flags) }))
    })

  change('unpublish <name>', "Take a module out of a feed's catalog.")
    .option('--version <version>', 'only this version')
    .action(async (name: string, flags: ChangeFlags) => {
      report('Unpublished', await unpublish(name, { ...flags, key: await keyOf(flags) }))
    })

  onFeed('history [name]', 'List the changes of a feed, or of one module.')
    .option('--json', 'print JSON')
    .action(async (name: string | undefined, flags: { feed: string; json?: boolean }) => {
      const rows = await listHistory(flags.feed, name)
      if (flags.json) return print(JSON.stringify(rows, null, 2))
      for (const row of rows) {
        const time = row.time.replace(/\.\d+/, '')
        print(
          `${String(row.step).padStart(4)}  ${time}  ${row.action.padEnd(9)}  ${describe(row)}${row.state ? ` (${row.state})` : ''}`,
        )
      }
    })

  onFeed('prune', 'Delete the files of old releases.')
    .option('--days <n>', 'keep what was listed within this many days, for pages that are still open', upTo(36_500), 30)
    .option('--keep <n>', 'keep this many earlier releases of each listed version, for rollback', upTo(10_000), 2)
    .option('--dry-run', 'list what would go, and delete nothing')
    .action(async (flags: PruneOptions) => {
      const pruned = await prune(flags)
      for (const folder of pruned) print(`${flags.dryRun ? 'Would delete' : 'Deleted'} ${folder}`)
      if (!pruned.length) print('Nothing to prune.')
    })

  program
    .command('keygen <file>')
    .description('Write a private key for signing catalogs, and print its public key.')
    .action(async (file: string) => {
      print(await generateKey(file))
      printError(`That is the public key, for signed() in the shell. Keep ${file} secret.`)
    })

  change('sign', "Sign a feed's catalog as it is: at first, with a new key, or after an edit.").action(
    async (flags: ChangeFlags) => {
      const key = await keyOf(flags)
      if (!key)
        throw new MarquetryError('invalid-key', 'Signing takes a private key. Give it with --key or MARQUETRY_KEY.')
      report('Signed', await signFeed({ feed: flags.feed, key }))
      print(`Signed the catalog of ${flags.feed}.`)
    },
  )

  program
    .command('serve <dir>')
    .description('Serve a feed, or a shell with its feed inside, read-only.')
    .option('--port <n>', 'the port; 0 takes any free one', upTo(65_535), 4173)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .action(async (folder: string, flags: { port: number; host: string }) => {
      const { url } = await serve(folder, { ...flags, onError: (error) => printError(error.message) })
      print(`Serving ${folder} at ${url}`)
    })
}
