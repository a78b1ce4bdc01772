import { type Contract, contract } from '../scope/contract.js'

/** A contract that a host has only with an extension, which the error for its lack then names. */
export function extensionContract<T>(id: string, extension: string): Contract<T> {
  return { ...contract<T>(id), '~remedy': `Add ${extension}() from marquetry/ui to the host's "use".` }
}
