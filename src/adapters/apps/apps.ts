import type { StandardSchemaV1 } from '@standard-schema/spec'
import { isRecord } from '../../catalog/fields.js'
import type { Extension } from '../../host/host.js'
import type { Loader } from '../../host/loader.js'
import type { ModuleContext } from '../../host/module.js'
import { webLoader } from '../../web/web-loader.js'
import { AppStyles } from './app-styles.js'
import type { App } from './define-app.js'
import { exportOf } from './export-of.js'
import { type SharedLibrary, ShareScope } from './federation/share-scope.js'
import { startRemote } from './federation/start-remote.js'
import { startFrame } from './frame/start-frame.js'
import { loadFile } from './load-file.js'
import { badEntry, settingsOf } from './settings.js'
import { SingleSpaApps } from './single-spa/single-spa-apps.js'

/** Options of {@link apps}. */
export interface AppsOptions {
  /** Checks what framed pages emit, by event id. A payload that fails is reported and dropped. */
  readonly schemas?: Readonly<Record<string, StandardSchemaV1>> | undefined
  /** The libraries that Module Federation remotes get from the host, by the name that they import. */
  readonly shared?: Readonly<Record<string, SharedLibrary>> | undefined
  /** Props for every single-spa application, parcel and remote, such as `singleSpa`. An entry's `config` goes over them. */
  readonly props?: Readonly<Record<string, unknown>> | undefined
  /** Asked first for the file of an application, for formats such as SystemJS. */
  readonly loaders?: readonly Loader[] | undefined
}

/** Lets a host load entries that have an `app` field. It needs `ui()` beside it. */
export function apps({ schemas = {}, shared = {}, props = {}, loaders = [] }: AppsOptions = {}): Extension {
  const modules = webLoader()
  const styles = new AppStyles()
  const shareScope = new ShareScope(shared)
  const singleSpa = new SingleSpaApps()

  const start = (file: object | undefined, ctx: ModuleContext): unknown => {
    const { entry } = ctx
    const settings = settingsOf(entry)
    if (settings.kind === 'frame') return startFrame(ctx, settings, schemas)
    if (!file) throw badEntry(entry, 'names the page of a framed application as its code. Correct "entry".')
    if (settings.kind === 'marquetry') {
      const app = exportOf(file, entry) as Partial<App> | undefined
      if (app?.createHost && app.start) return app.start(ctx)
      throw badEntry(entry, 'has the kind "marquetry", but its export is not made by defineApp().')
    }
    styles.follow(ctx)
    const hosted = { ctx, settings, props: { ...props, ...(isRecord(ctx.config) && ctx.config) } }
    return settings.kind === 'module-federation'
      ? startRemote(file, hosted, shareScope, singleSpa)
      : singleSpa.start(file, hosted)
  }

  const loader: Loader = {
    accepts: (entry) => entry.app !== undefined,
    async load(entry, context) {
      // Entries that share the file share this call, so a fault in one entry's settings must wait for its start.
      const { kind, global } = isRecord(entry.app) ? entry.app : { kind: 'frame', global: undefined }
      const custom = loaders.find((each) => each.accepts(entry))
      const file =
        kind === 'frame' ? undefined : await (custom?.load(entry, context) ?? loadFile(entry, global, modules, context))
      const definition = { start: (ctx: ModuleContext) => start(file, ctx) }
      // The host picks an entry's `export`, which for a remote is not even in this file. So every name gives the module.
      return new Proxy({}, { get: (_, name) => (name === 'then' ? undefined : definition) })
    },
  }
  return { loaders: [loader] }
}
