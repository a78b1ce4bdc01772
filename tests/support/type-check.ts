import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { run } from './cli.js'
import { root, tempFolder } from './folders.js'

const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'es2023',
  module: 'preserve',
  moduleDetection: 'force',
  jsx: 'react-jsx',
  types: ['node', 'vite/client'],
}

/** What the compiler says of some files, in a project that has the built package and the dev dependencies. */
export async function typeCheck(files: Record<string, string>) {
  const outer = tempFolder({
    'project/tsconfig.json': { compilerOptions },
    ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`project/${path}`, text])),
  })
  const project = join(outer, 'project')
  mkdirSync(join(project, 'node_modules'))
  symlinkSync(root, join(project, 'node_modules/marquetry'), 'junction')
  symlinkSync(join(root, 'node_modules'), join(outer, 'node_modules'), 'junction')
  const { code, stdout, stderr } = await run(
    process.execPath,
    [join(root, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'],
    project,
  )
  return code === 0 ? '' : stdout + stderr || `exit ${code}`
}
