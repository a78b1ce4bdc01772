import assert from 'node:assert/strict'
import { setImmediate as turn } from 'node:timers/promises'
import fc from 'fast-check'
import { createHost } from 'marquetry'
import { type NavigationResult, Regions, ui } from 'marquetry/ui'
import { expect, test } from 'vitest'
import { gate } from '../../support/host.js'
import { propertyOptions, propertyTimeout } from '../../support/property.js'

const traits = {
  plain: {},
  kept: { keepAlive: true },
  aside: { journal: false },
  reused: { keepAlive: true, reuse: () => true },
}

/** One request, and how the views that it meets behave. */
const request = fc.record({
  to: fc.constantFrom('plain', 'plain', 'kept', 'aside', 'reused', 'unknown', 'back', 'back', 'forward'),
  id: fc.nat(2),
  replace: fc.constantFrom(false, false, false, true),
  guard: fc.constantFrom('yes', 'yes', 'yes', 'yes', 'no', 'throw'),
  enter: fc.constantFrom('ok', 'ok', 'ok', 'ok', 'throw'),
  slow: fc.constantFrom('nothing', 'nothing', 'guard', 'enter'),
})
type Request = typeof request extends fc.Arbitrary<infer T> ? T : never

const step = fc.oneof(
  { weight: 6, arbitrary: fc.record({ requests: fc.array(request, { minLength: 1, maxLength: 2 }) }) },
  { weight: 3, arbitrary: fc.record({ release: fc.nat(3) }) },
  { weight: 1, arbitrary: fc.record({ call: fc.constantFrom('unload', 'replace', 'replace', 'close') }) },
)
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never

/** What a region should hold, with each view written as "name id". */
class Model {
  open: string[] = []
  shown: string | undefined
  entries: string[] = []
  index = -1

  constructor(readonly mode: string) {}

  /** Where a request leads, and the journal entry that it returns to. */
  target({ to, id }: Request): { place: string | undefined; index?: number } {
    if (to !== 'back' && to !== 'forward') return { place: `${to} ${id}` }
    const index = to === 'forward' ? this.index + 1 : this.index - (this.entries[this.index] === this.shown ? 1 : 0)
    return { place: this.entries[index], index }
  }

  copyFor(place: string) {
    return this.open.find((open) => open === place || (open.startsWith('reused') && place.startsWith('reused')))
  }

  outcome({ guard, enter }: Request, place: string) {
    if (place.startsWith('unknown')) return 'failed'
    const copy = this.copyFor(place)
    const asks = (this.mode === 'single' && this.shown && this.shown !== copy) || (copy && copy !== place)
    if (asks && guard !== 'yes') return guard === 'no' ? 'refused' : 'failed'
    return enter === 'ok' ? 'done' : 'failed'
  }

  arrive(place: string, replace: boolean, index?: number) {
    const copy = this.copyFor(place)
    this.open = copy ? this.open.map((open) => (open === copy ? place : open)) : [...this.open, place]
    if (this.mode === 'single') this.open = this.open.filter((open) => open === place || /^(kept|reused)/.test(open))
    this.shown = place
    if (index !== undefined) this.index = index
    else if (place.startsWith('aside') || this.entries[this.index] === place) return
    else if (replace && this.index >= 0) this.entries[this.index] = place
    else this.entries = [...this.entries.slice(0, ++this.index), place]
  }

  close() {
    const index = this.open.indexOf(this.shown!)
    if (index >= 0) this.open.splice(index, 1)
    this.shown = this.mode === 'tabs' ? (this.open[index] ?? this.open[index - 1]) : undefined
  }
}

async function run(mode: 'single' | 'tabs', steps: Step[]) {
  const alive = new Set<object>()
  const held: (() => void)[] = []
  const errors: string[] = []
  const scripts = new WeakMap<AbortSignal, Request | undefined>()
  let latest: Request | undefined
  let version = 0
  let faults = 0

  const behave = async (phase: 'guard' | 'enter', signal: AbortSignal, script = scripts.get(signal)) => {
    if (script?.slow === phase) {
      const { promise, open } = gate()
      held.push(open)
      await promise
    }
    if (script?.[phase] === 'throw') throw new Error('scripted')
    return script?.[phase] !== 'no'
  }
  const viewModel = (scope) => {
    // A view that is closed or reopened gets its own scope's signal; any other belongs to the latest request.
    const hook = (phase) => (signal) => {
      if (!scripts.has(signal)) scripts.set(signal, signal === scope.signal ? undefined : latest)
      return behave(phase, signal)
    }
    const model = {
      canLeave: hook('guard'),
      navigatedTo: (_, signal) => hook('enter')(signal),
      dispose: () => alive.delete(model) || faults++,
    }
    alive.add(model)
    return model
  }
  const entry = () => ({
    name: 'views',
    version: `${++version}.0.0`,
    load: 'on-demand' as const,
    contributes: { views: Object.keys(traits).map((name) => ({ name })) },
    module: {
      start(ctx) {
        for (const name in traits) ctx.get(Regions).add({ name, viewModel, mount() {}, ...traits[name] })
      },
    },
  })
  const host = createHost({ catalog: [entry()], use: [ui()], onError: (error) => errors.push(error.code) })
  await host.start()
  const regions = host.get(Regions)
  const region = regions.create('main', { mode })
  const model = new Model(mode)

  type Call = { script: Request; place: string; index?: number; expected: string[]; result?: NavigationResult }
  const calls: Call[] = []
  let pending: Call | undefined
  const text = (view) => view && `${view.name} ${view.params.value.id}`

  const send = (script: Request) => {
    const { place, index } = model.target(script)
    const { to, id, replace } = script
    if (place && pending) pending.expected = ['superseded']
    if (place) latest = script
    const call: Call = { script, place: place!, index, expected: [place ? model.outcome(script, place) : 'refused'] }
    const result = index === undefined ? regions.navigate('main', to, { id }, { replace }) : region[to]()
    result.then((settled) => (call.result = settled))
    calls.push(call)
    if (place) pending = call
  }
  const check = async () => {
    await turn()
    if (pending?.result?.status === 'done') model.arrive(pending.place, pending.script.replace, pending.index)
    if (pending?.result) pending = undefined
    for (const { expected, result } of calls.filter((call) => call !== pending)) {
      assert(expected.includes(result?.status ?? ''), `a call ended as ${result?.status}, not as ${expected}`)
    }
    const { entries, index } = region.journal.value
    const views = region.views.value
    assert.deepEqual(
      [views.map(text), text(region.active.value), entries.map(({ view, params }) => `${view} ${params.id}`), index],
      [model.open, model.shown, model.entries, model.index],
    )
    assert.deepEqual(views.filter((view) => view.active.value).map(text), model.shown ? [model.shown] : [])
    assert.equal(!!region.pending.value, !!pending)
    assert((pending ? [0, 1] : [0]).includes(alive.size - views.length), 'a view model outlives its view')
    assert(held.length || !pending, 'a call hangs')
  }

  for (const each of steps) {
    if ('requests' in each) each.requests.forEach(send)
    else if ('release' in each) held.splice(-1 - (each.release % (held.length || 1)), 1)[0]?.()
    else {
      // The view that was to refuse may be gone, and the one that was to be shown too.
      if (pending)
        pending.expected = [...pending.expected, model.outcome({ ...pending.script, guard: 'yes' }, pending.place)]
      if (pending && each.call !== 'replace') pending.expected.push('failed')
      if (each.call === 'replace') await host.replace(entry())
      else if (each.call === 'close') {
        await region.active.value?.close()
        model.close()
      } else {
        await host.unload('views')
        Object.assign(model, { open: [], shown: undefined })
      }
    }
    await check()
  }
  while (held.length) {
    held.pop()!()
    await check()
  }
  expect(errors.length).toBe(calls.filter((call) => call.result!.status === 'failed').length)
  await host.dispose()
  expect({ alive: alive.size, faults }).toEqual({ alive: 0, faults: 0 })
}

test('overlapping navigations, failures and replacements end as a model says', { timeout: propertyTimeout }, () => {
  const steps = fc.array(step, { maxLength: 20, size: 'max' })
  return fc.assert(fc.asyncProperty(fc.constantFrom('single', 'tabs'), steps, run), propertyOptions(300))
})
