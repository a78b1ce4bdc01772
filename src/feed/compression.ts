import { promisify } from 'node:util'
import { brotliCompress, constants, gzip } from 'node:zlib'

/** A content coding that the server can make. */
export type Encoding = 'br' | 'gzip'

const smallest = 256
const largest = 16 * 2 ** 20
const memoryLimit = 64 * 2 ** 20

const compressors: Record<Encoding, (bytes: Buffer) => Promise<Buffer>> = {
  // Brotli's default quality takes seconds for a large script.
  br: (bytes) => promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  gzip: promisify(gzip),
}

/** The coding to send a file in, if it gains by one and the client takes one. */
export function chooseEncoding(accepted: string, type: string, size: number): Encoding | undefined {
  if (size < smallest || size > largest || !/^text\/|json|xml|wasm|font\/[ot]tf/.test(type)) return undefined
  const offers = accepted.split(',').filter((offer) => !/;\s*q=0(\.0*)?\s*$/.test(offer))
  return (['br', 'gzip'] as const).find((name) => offers.some((offer) => offer.split(';')[0]?.trim() === name))
}

/** Compresses each version of a file once, and forgets the least recently used when memory runs short. */
export class CompressedFiles {
  readonly #files = new Map<string, { readonly size: number; readonly bytes: Promise<Buffer> }>()
  #size = 0

  /** `key` must change whenever the file or the encoding does. */
  get(key: string, size: number, encoding: Encoding, read: () => Promise<Buffer>): Promise<Buffer> {
    const file = this.#files.get(key) ?? { size, bytes: read().then(compressors[encoding]) }
    this.#forget(key)
    this.#files.set(key, file)
    this.#size += size
    for (const oldest of this.#files.keys()) {
      if (this.#size <= memoryLimit) break
      this.#forget(oldest)
    }
    file.bytes.catch(() => this.#forget(key))
    return file.bytes
  }

  #forget(key: string): void {
    this.#size -= this.#files.get(key)?.size ?? 0
    this.#files.delete(key)
  }
}
