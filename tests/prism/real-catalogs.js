// Holds the Prism reader against real catalogs that lie outside the project: node tests/prism/real-catalogs.js [folder]
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { fromPrism } from 'marquetry/prism'

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const folder = process.argv[2] ?? path('../../../shared/prism-catalogs')
const fewest = 26
const files = existsSync(folder) ? readdirSync(folder).filter((name) => /\.(xaml|config)$/.test(name)) : []
if (files.length < fewest) {
  console.error(`${folder} should hold at least ${fewest} Prism catalogs, but holds ${files.length}.`)
  process.exit(1)
}

const marquetry = (...args) =>
  spawnSync(process.execPath, [path('../../dist/cli/main.js'), ...args], { encoding: 'utf8' })
const scratch = mkdtempSync(join(tmpdir(), 'marquetry-'))

async function verify(name) {
  const file = join(folder, name)
  const { modules, valid } = JSON.parse(readFileSync(`${file}.expected.json`, 'utf8'))

  const seen = []
  const locate = ({ name, ref = null, type = null, version = null }) => void seen.push({ name, ref, type, version })
  const report = (problem) => assert.fail(problem.message)
  await fromPrism(file, { locate }).read({ signal: new AbortController().signal, report })
  assert.deepEqual(
    seen,
    modules.map(({ name, ref, type, version }) => ({ name, ref, type, version })),
  )

  const converted = join(scratch, `${name}.json`)
  assert.equal(marquetry('import', file, '--out', converted).status, 0)
  const expected = modules.map(({ name, version, load, dependsOn }) => {
    return { name, version: version?.split('.').slice(0, 3).join('.') ?? '0.0.0', load, dependsOn }
  })
  for (const catalog of [file, converted]) {
    const { status, stdout } = marquetry('check', catalog, '--json')
    const result = JSON.parse(stdout)
    assert.deepEqual(result.modules, expected)
    assert.deepEqual([...new Set(result.problems.map(({ code }) => code))], valid ? [] : ['missing-dependency'])
    assert.equal(status, valid ? 0 : 1)
  }
}

let failed = 0
for (const name of files) {
  await verify(name).catch((error) => {
    failed++
    console.error(`${name}: ${error.message}`)
  })
}
rmSync(scratch, { recursive: true })
console.log(`${files.length - failed} of ${files.length} real Prism catalogs give their expected results.`)
process.exitCode = failed ? 1 : 0
