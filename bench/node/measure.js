const batches = 10
const warmUp = 3

function medianOf(times, correct) {
  if (!correct) throw new Error('The work gave a wrong result.')
  const warm = times.slice(warmUp).sort((a, b) => a - b)
  return { time: warm[warm.length >> 1] }
}

/** Nanoseconds for one call: the median of several batches after a warm-up. `check` is given the last result. */
export function perCall(call, check, calls) {
  let result
  const batch = () => {
    const begin = performance.now()
    for (let i = 0; i < calls; i++) result = call()
    return ((performance.now() - begin) * 1e6) / calls
  }
  return medianOf(Array.from({ length: batches }, batch), check(result))
}

/** Microseconds for one awaited call, measured in the same way. */
export async function perCallAsync(call, check, calls) {
  const times = []
  while (times.length < batches) {
    const begin = performance.now()
    for (let i = 0; i < calls; i++) await call()
    times.push(((performance.now() - begin) * 1e3) / calls)
  }
  return medianOf(times, check())
}

/** Milliseconds for one cold run of `work`, and the kilobytes of heap that its result keeps. */
export async function once(work, check) {
  const heap = () => {
    globalThis.gc()
    return process.memoryUsage().heapUsed / 1000
  }
  const before = heap()
  const begin = performance.now()
  const result = await work()
  const time = performance.now() - begin
  const memory = heap() - before
  if (!(await check(result))) throw new Error('The work gave a wrong result.')
  return { time, memory }
}
