/** The parts of an assembly-qualified name, such as `Shop.OrdersModule, Shop, Version=1.0.0.0, Culture=neutral`. */
export function parseTypeName(qualified: string): { type?: string; assembly?: string; version?: string } {
  // The arguments of a generic type are qualified names themselves, in brackets.
  const typeEnd = qualified.indexOf(',', qualified.lastIndexOf(']') + 1)
  const type = (typeEnd < 0 ? qualified : qualified.slice(0, typeEnd)).trim()
  const parts = typeEnd < 0 ? [] : qualified.slice(typeEnd + 1).split(',')
  const assembly = parts[0]?.includes('=') ? undefined : parts[0]?.trim()
  const version = parts.map((part) => /^ ?version ?=(.*)/i.exec(part)?.[1]?.trim()).find(Boolean)
  return { ...(type && { type }), ...(assembly && { assembly }), ...(version && { version }) }
}

/** A type's name without its namespace, the types around it and its generic arguments. */
export function shortName(type: string): string {
  return type.split(/[`[]/, 1)[0]!.split(/[.+]/).at(-1)!.trim() || type
}

/** The semantic version of a .NET one: its first three parts, with 0 for a `*` and for those that are missing. */
export function semanticVersion(version: string): string | undefined {
  if (!/^v?\d{1,15}(\.(\d{1,15}|\*)){0,3}$/i.test(version)) return undefined
  const parts = version.replace(/^v/i, '').split('.')
  return [0, 1, 2].map((index) => Number(parts[index]) || 0).join('.')
}
