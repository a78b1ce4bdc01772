import type { Manifest } from '../project.js'
import { ownManifest } from './own-package.js'

/** What draws a new module's views. */
export type Template = 'plain' | 'react' | 'vue'

const libraries: Record<Template, readonly string[]> = { plain: [], react: ['react', 'react-dom'], vue: ['vue'] }
const tools: Record<Template, readonly string[]> = {
  plain: [],
  react: ['@types/react', '@types/react-dom'],
  vue: ['@vitejs/plugin-vue'],
}

/** The ranges that this package is itself tested with. */
function ranges(names: readonly string[]): Record<string, string> {
  const { devDependencies } = ownManifest()
  return Object.fromEntries(names.toSorted().map((name) => [name, devDependencies[name]!]))
}

const toolsFor = (template: Template): string[] => ['typescript', 'vite', 'vitest', ...tools[template]]

/** The commands that give a shell what it lacks for a module of this template. */
export function installCommands(template: Template, { dependencies, devDependencies }: Manifest): string[] {
  const install = (command: string, names: readonly string[], present: object = {}): string[] => {
    const lacking = names.filter((name) => !(name in present))
    return lacking.length ? [`${command} ${lacking.join(' ')}`] : []
  }
  return [
    ...install('npm install', libraries[template], dependencies),
    ...install('npm install -D', tools[template], { ...dependencies, ...devDependencies }),
  ]
}

/** The `package.json` of the shell in which a module alone is developed. */
export function devShellManifest(template: Template): object {
  return { private: true, type: 'module', marquetry: { shared: libraries[template] } }
}

/** The `package.json` of a module in a shell's folder, which has the tools. */
export function moduleManifest(name: string, template: Template): object {
  const peerDependencies = { marquetry: `^${ownManifest().version}`, ...ranges(libraries[template]) }
  const entry = `src/index.${template === 'react' ? 'tsx' : 'ts'}`
  return {
    name,
    version: '0.1.0',
    private: true,
    type: 'module',
    marquetry: { entry, styles: 'confined' },
    peerDependencies,
  }
}

/** The `package.json` of a module that is a project of its own. */
export function aloneManifest(name: string, template: Template, marquetry: string): object {
  return {
    ...moduleManifest(name, template),
    scripts: { dev: 'marquetry dev', build: 'marquetry build', test: 'vitest run' },
    devDependencies: { marquetry, ...ranges([...libraries[template], ...toolsFor(template)]) },
  }
}

/** The `package.json` of a shell that has one module. */
export function shellManifest(name: string, template: Template, marquetry: string, module: string): object {
  return {
    name,
    version: '0.1.0',
    private: true,
    type: 'module',
    scripts: {
      dev: 'marquetry dev',
      build: `marquetry build && marquetry build ${module}`,
      release: `marquetry publish ${module}/dist --feed dist/feed`,
      serve: 'marquetry serve dist',
      test: 'vitest run',
    },
    marquetry: { preload: 'feed/catalog.json' },
    dependencies: { marquetry, ...ranges(libraries[template]) },
    devDependencies: ranges(toolsFor(template)),
  }
}
