const mostRemembered = 200

/** Makes a parser keep its latest results, which callers must not change. A catalog repeats a few texts many times. */
export function remembering<T>(parse: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>()
  return (text) => {
    if (!results.has(text)) {
      if (results.size >= mostRemembered) results.clear()
      results.set(text, parse(text))
    }
    return results.get(text) as T
  }
}
