import { MarquetryError } from '../scope/error.js'

/** The subresource integrity hash of some bytes. */
export async function integrityOf(bytes: Uint8Array<ArrayBuffer>, bits = '384'): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest(`SHA-${bits}`, bytes))
  return `sha${bits}-${btoa(String.fromCharCode(...digest))}`
}

/** Throws unless the bytes have one of the strongest hashes in `integrity`, which is how browsers judge too. */
export async function verifyIntegrity(url: string, bytes: Uint8Array<ArrayBuffer>, integrity: string): Promise<void> {
  const bits = ['512', '384', '256'].find((size) => integrity.includes(`sha${size}-`))
  // A browser lets a hash that it cannot read pass, so that is refused here.
  if (!bits)
    throw new MarquetryError('integrity-mismatch', `${url} has an integrity that is no sha256, sha384 or sha512 hash.`)
  // Pages that are not served securely have no WebCrypto. There the browser's own check is the only one.
  if (!crypto.subtle) return
  const found = await integrityOf(bytes, bits)
  if (integrity.split(/\s+/).includes(found)) return
  const reason = `${url} is not the file that the catalog names: its ${bytes.length} bytes hash to ${found}, not ${integrity}. It is cut short, out of date or tampered with.`
  throw new MarquetryError('integrity-mismatch', reason)
}
