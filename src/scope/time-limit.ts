/** Calls `expire` after `ms`, and returns the way to call it off. A limit too long for a timer never expires. */
export function deadline(ms: number, expire: () => void): () => void {
  const timer = ms < 2 ** 31 ? setTimeout(expire, ms) : undefined
  return () => clearTimeout(timer)
}
