import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { root, tempFolder } from '../support/folders.js'

const example = join(root, 'examples/calculator')

test('the calculator gains, changes and loses an operator with its folder, and ends with its input', async () => {
  const plugins = tempFolder()
  cpSync(join(example, 'plugins'), plugins, { recursive: true })
  const child = spawn(process.execPath, [join(example, 'main.js'), plugins])
  onTestFinished(() => void child.kill())
  const output = { stdout: '', stderr: '' }
  child.stdout.on('data', (text) => (output.stdout += text))
  child.stderr.on('data', (text) => (output.stderr += text))
  const answers = () => output.stdout.split('\n').filter((line) => line && !line.startsWith('Operators'))
  const listed = () => output.stdout.match(/^Operators: .*/gm)?.at(-1)
  const ask = async (sum: string) => {
    const before = answers().length
    child.stdin.write(`${sum}\n`)
    await expect.poll(() => answers().length).toBe(before + 1)
    return answers().at(-1)
  }

  await expect.poll(answers).toHaveLength(1)
  expect(listed()).toBe('Operators: + (add), / (divide), * (multiply), - (subtract)')
  expect(await ask('6*-7')).toBe('6 * -7 = -42')
  expect(await ask('1 / 0')).toBe('Cannot divide by zero.')
  expect(await ask('2 ^ 10')).toBe('No plug-in offers ^.')

  cpSync(join(example, 'extras/power'), join(plugins, 'power'), { recursive: true })
  await expect.poll(listed).toContain('^ (power)')
  expect(await ask('2 ^ 10')).toBe('2 ^ 10 = 1024')

  const file = join(plugins, 'power/index.js')
  const code = readFileSync(file, 'utf8')
  writeFileSync(file, `${code}\nthrow new Error('a slip')`)
  await expect.poll(() => output.stderr).toMatch(/"power".*a slip/)
  expect(await ask('2 ^ 10')).toBe('2 ^ 10 = 1024')
  writeFileSync(file, code.replace('left ** right', 'left ^ right'))
  await expect.poll(() => ask('2 ^ 10')).toBe('2 ^ 10 = 8')

  rmSync(join(plugins, 'power'), { recursive: true })
  await expect.poll(listed).not.toContain('^')
  expect(await ask('2 ^ 10')).toBe('No plug-in offers ^.')

  child.stdin.end()
  expect(await once(child, 'exit')).toEqual([0, null])
})
