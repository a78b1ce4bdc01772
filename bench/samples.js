/** Takes one sample of each contender in turn, round after round, each round beginning one further on. */
export async function interleave(samplers, rounds) {
  const names = Object.keys(samplers)
  const samples = Object.fromEntries(names.map((name) => [name, []]))
  for (let round = 0; round < rounds; round++) {
    for (const index of names.keys()) {
      const name = names[(index + round) % names.length]
      samples[name].push(await samplers[name]())
    }
  }
  return samples
}

function quantile(samples = [], key, share) {
  const sorted = samples.map((sample) => sample[key]).sort((a, b) => a - b)
  const at = (sorted.length - 1) * share
  return (sorted[Math.floor(at)] + sorted[Math.ceil(at)]) / 2
}

export const median = (samples, key = 'time') => quantile(samples, key, 0.5)

const figure = (value) => value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 })

/** The median, and the first and third quartile. */
export const spread = (samples, key = 'time') =>
  `${figure(median(samples, key))} (${[0.25, 0.75].map((share) => figure(quantile(samples, key, share))).join('–')})`

/** Prints a Markdown table. */
export function table(head, rows) {
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => String(row[i]).length)))
  const line = (cells) => `| ${cells.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`
  console.log(`${[head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n')}\n`)
}

/** Prints figures against their upper bounds. One whose contenders were not run is left out. */
export function targets(rows) {
  table(
    ['Target', 'At most', 'Measured', 'Result'],
    rows
      .filter(([, , value]) => !Number.isNaN(value))
      .map(([what, bound, value]) => [what, bound, Number(value.toPrecision(3)), value <= bound ? 'met' : 'missed']),
  )
}
