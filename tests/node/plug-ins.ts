import { createHash } from 'node:crypto'
import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { contract } from 'marquetry'
import { root, tempFolder } from '../support/folders.js'

/** What the plug-ins of these tests provide, each under its own name. */
export const Value = contract<unknown>('test.value')

const starting = (value: string) =>
  `{ start(ctx) { ctx.provideValue({ id: 'test.value' }, ${value}, { name: ctx.module }) } }`

/** An ES module that provides the value of an expression. */
export const esm = (value: string, before = '') => `${before}\nexport default ${starting(value)}`

/** The same in CommonJS. */
export const cjs = (value: string, before = '') => `${before}\nmodule.exports = ${starting(value)}`

/** The files of a plug-in in a folder, named after the folder's last part. */
export const plugIn = (folder: string, files: Record<string, unknown>, fields = {}) =>
  Object.fromEntries(
    Object.entries({ 'module.json': { name: folder.split('/').at(-1), entry: 'index.js', ...fields }, ...files }).map(
      ([path, content]) => [`${folder}/${path}`, content],
    ),
  )

/** The `files` of an entry for these contents. Those with "lazy" in their path are. */
export const hashes = (files: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      {
        size: Buffer.byteLength(text),
        integrity: `sha384-${createHash('sha384').update(text).digest('base64')}`,
        lazy: path.includes('lazy'),
      },
    ]),
  )

/** A project outside the checkout in which `marquetry` is installed. */
export function project(files: Record<string, unknown>) {
  const folder = tempFolder({ 'package.json': { type: 'module' }, ...files })
  mkdirSync(join(folder, 'node_modules'), { recursive: true })
  symlinkSync(root, join(folder, 'node_modules/marquetry'))
  return folder
}
