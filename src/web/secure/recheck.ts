import type { CatalogFile } from '../../catalog/entry.js'

/** The key under which a source offers its check to whoever keeps its catalogs and hands them out later. */
export const recheck: unique symbol = Symbol.for('marquetry.recheck')

/** A source whose catalogs can be checked again. */
export interface Rechecking {
  readonly [recheck]?: (catalog: CatalogFile) => Promise<void>
}
