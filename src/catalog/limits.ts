/** The largest catalog file, in bytes. */
export const maxCatalogBytes: number = 32 * 2 ** 20
/** The most entries in one catalog file. */
export const maxEntries = 100_000
/** How deep groups may nest. */
export const maxNesting = 16
/** The largest file of a module whose size the catalog does not state, in bytes. */
export const maxFileBytes: number = 256 * 2 ** 20
