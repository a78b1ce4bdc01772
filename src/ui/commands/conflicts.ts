import { untracked } from '@preact/signals-core'
import { MarquetryError, quote } from '../../scope/error.js'
import { ownerOf } from './ask.js'
import { type Binding, type Keymap, targetOf } from './keymap.js'
import { chordOf, labelOf } from './keys.js'
import { groupBy } from './pool.js'
import type { Registry } from './registry.js'

function describe(binding: Binding): string {
  const target = targetOf(binding)
  return `${typeof target === 'string' ? quote(target) : 'an unnamed command'} of ${ownerOf(binding.module)}`
}

function* conflictsIn(registry: Registry, keymap: Keymap): Generator<MarquetryError> {
  for (const [chord, bindings] of keymap.byChord.value) {
    const always = bindings.filter(({ when }) => !when)
    for (const [winner, ...rest] of groupBy(always, ({ home }) => [home]).values()) {
      for (const loser of rest) {
        if (targetOf(loser) === targetOf(winner!) && loser.parameter === winner!.parameter) continue
        const reason = `${labelOf(chord)} is bound to ${describe(winner!)} and to ${describe(loser)}, and runs only the first. Give one of them other keys, or a when().`
        yield new MarquetryError('key-conflict', reason, { module: loser.module })
      }
    }
  }
  for (const binding of keymap.bindings.value) {
    for (const keys of binding.keys.filter((each) => !chordOf(each))) {
      const reason = `The keys ${quote(keys)} for ${describe(binding)} make no sense. Write them like "Mod+Shift+S".`
      yield new MarquetryError('invalid-entry', reason, { module: binding.module })
    }
  }
  for (const [name, listed] of registry.named.value) {
    const [winner, ...rest] = listed.filter(({ value }) => !value?.home).map(({ offer }) => offer.module)
    for (const module of rest) {
      const reason = `Command ${quote(name)} comes from ${ownerOf(winner)} and from ${ownerOf(module)}, and only the first runs. Rename one, or make both partOf a composite.`
      yield new MarquetryError('duplicate-command', reason, { module })
    }
  }
}

/** Makes a check that reports keys and names that are taken twice, once each for as long as they are. */
export function conflictCheck(registry: Registry, keymap: Keymap): () => void {
  let reported = new Set<string>()
  return () => {
    const before = reported
    reported = new Set()
    for (const error of conflictsIn(registry, keymap)) {
      if (!before.has(error.message) && !reported.has(error.message)) untracked(() => registry.report(error))
      reported.add(error.message)
    }
  }
}
