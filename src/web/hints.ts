/** The tags of one kind by which the shell's page has begun downloads, by URL. Building and publishing write them. */
export function hintsOf(kind: 'catalog' | 'hint'): Map<string, HTMLLinkElement> {
  const tags = globalThis.document?.querySelectorAll<HTMLLinkElement>(`link[data-marquetry-${kind}]`) ?? []
  return new Map(Array.from(tags, (tag) => [tag.href, tag]))
}
