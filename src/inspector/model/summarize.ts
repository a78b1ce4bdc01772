const maxItems = 8
const maxText = 80
const maxLength = 400

// A slice keeps the whole string alive, and `JSON.stringify` makes a copy.
const text = (value: string): string => JSON.stringify(value.slice(0, maxText)) + (value.length > maxText ? '…' : '')

function members(value: object, depth: number): string {
  const isList = Array.isArray(value)
  const keys = isList ? Array.from(value.slice(0, maxItems + 1).keys(), String) : Object.keys(value)
  const parts = keys.slice(0, maxItems).map((key) => {
    // A getter is the application's code, which looking must not run.
    const { get, value: member } = Object.getOwnPropertyDescriptor(value, key) ?? {}
    const shown = get ? '(getter)' : describe(member, depth + 1)
    return isList ? shown : `${/^[\w$]{1,40}$/.test(key) ? key : text(key)}: ${shown}`
  })
  if (keys.length > maxItems) parts.push('…')
  return isList ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`
}

function describe(value: unknown, depth: number): string {
  if (typeof value === 'string') return text(value)
  if (typeof value === 'function') return 'function'
  if (typeof value !== 'object' || !value) return String(value)
  if (value instanceof Error) return `${value.name} ${text(value.message)}`
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date'
  if (value instanceof Node) return `<${value.nodeName.toLowerCase()}>`
  const kind: string = Object.getPrototypeOf(value)?.constructor?.name ?? 'Object'
  if (value instanceof Map || value instanceof Set) return `${kind}(${value.size})`
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return `${kind}(${value.byteLength} bytes)`
  if (depth > 1) return Array.isArray(value) ? `Array(${value.length})` : '{…}'
  return (kind === 'Object' || kind === 'Array' ? '' : `${kind} `) + members(value, depth)
}

/** A payload as a short text that keeps no part of it alive. */
export function summarize(payload: unknown): string {
  try {
    const whole = payload === undefined ? '' : describe(payload, 0)
    return whole.length > maxLength ? `${whole.slice(0, maxLength)}…` : whole
  } catch {
    return '(a value that throws when it is looked at)'
  }
}
