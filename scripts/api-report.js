// Writes api/, the public surface of each entry point. With --check it only compares, and fails on any difference.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor'

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))
const entries = Object.entries(exports).flatMap(([subpath, { types }]) => {
  if (!types) return []
  const name = `marquetry${subpath.slice(1)}`.replaceAll('/', '-')
  if (!types.includes('*')) return [[name, resolve(types)]]
  const files = readdirSync(types.split('*')[0]).filter((file) => file.endsWith('.d.ts'))
  return files
    .map((file) => basename(file, '.d.ts'))
    .map((stem) => [name.replace('*', stem), resolve(types.replace('*', stem))])
})

const scratch = mkdtempSync(join(tmpdir(), 'marquetry-api-'))
const compilerOptions = { strict: true, skipLibCheck: true, module: 'nodenext', target: 'es2023', types: ['node'] }
const configOf = ([name, file]) =>
  ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: file,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [file] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'temp'),
      },
    },
  })

const compilerState = CompilerState.create(configOf(entries[0]), {
  additionalEntryPoints: entries.map(([, file]) => file),
})
const faults = []
const unexported = []
const reports = entries.map((entry) => {
  const [name] = entry
  const messageCallback = (message) => {
    message.handled = true
    if (message.messageId === 'ae-forgotten-export') unexported.push([name, message.text.match(/"(.+?)"/)[1]])
  }
  Extractor.invoke(configOf(entry), { compilerState, localBuild: true, messageCallback })
  const text = readFileSync(join(scratch, `${name}.api.md`), 'utf8').replace(
    /^\/\/ (@public|\(No @packageDocumentation.*)\n/gm,
    '',
  )
  return [name, text]
})
rmSync(scratch, { recursive: true })

// One entry point may use the types of another, but none may use a type that no entry point exports.
const exported = new Set(
  reports.flatMap(([, text]) => [...text.matchAll(/^export (?:\w+|{(?: \w+ as)?) (\w+)/gm)].map(([, name]) => name)),
)
for (const [name, type] of unexported) {
  if (!exported.has(type.replace(/_\d+$/, ''))) faults.push(`${name} exposes the internal type ${type}.`)
}
mkdirSync('api', { recursive: true })
for (const [name, text] of reports) {
  const path = `api/${name}.md`
  for (const [, line] of text.matchAll(/\/\/ (?:@public )?\(undocumented\)\n\s*(.*)/g))
    faults.push(`${name} has no doc comment on: ${line}`)
  if (/\bany\b/.test(text)) faults.push(`${name} exposes the type any.`)
  if (!process.argv.includes('--check')) writeFileSync(path, text)
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== text)
    faults.push(`${path} is out of date. Run "npm run api", and review the change.`)
}
for (const fault of new Set(faults)) console.error(fault)
process.exitCode = faults.length ? 1 : 0
