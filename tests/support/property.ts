/** The same few cases in every run. PROPERTY_RUNS and PROPERTY_SEED ask for more, or for others. */
export const propertyOptions = (numRuns: number) => ({
  numRuns: Number(process.env.PROPERTY_RUNS ?? numRuns),
  seed: Number(process.env.PROPERTY_SEED ?? 1),
})

/** A long search needs more time than a test usually has. */
export const propertyTimeout = process.env.PROPERTY_RUNS ? 3_600_000 : 120_000
