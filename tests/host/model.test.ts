import fc from 'fast-check'
import { contract, createHost, event, MarquetryError } from 'marquetry'
import { expect, test } from 'vitest'
import { propertyOptions, propertyTimeout } from '../support/property.js'

const size = 5
const Life = contract<Life>('life')
const Roll = event<Life[]>('roll')
const own = (name: string) => contract<Life>(`of.${name}`)

/** One call of a module's `start`. */
interface Life {
  name: string
  version: string
  exclusive: boolean
  uses: Life[]
  started: boolean
  closing: boolean
  disposals: number
}

const index = fc.nat(size - 1)
const ticks = fc.nat(12)
const often = (share: number) => fc.nat(9).map((n) => n < share * 10)
const release = fc.record({
  needs: fc.uniqueArray(index, { maxLength: 2 }),
  // Mostly modules depend on earlier ones only; now and then a cycle or a range spoils the catalog.
  wild: often(0.1),
  lazy: often(0.2),
  exclusive: often(0.2),
  fault: fc.constantFrom(
    'none',
    'none',
    'none',
    'none',
    'none',
    'download',
    'start',
    'first start',
    'clean-up',
    'take-over',
  ),
  download: ticks,
  start: ticks,
  stop: ticks,
})
const step = fc.record({
  call: fc.constantFrom(
    'load',
    'load',
    'unload',
    'unload',
    'replace',
    'replace',
    'publish',
    'publish',
    'remove',
    'refresh',
    'refresh',
    'poll',
    'start',
  ),
  index,
  release,
  pause: fc.oneof(fc.nat(3), fc.nat(60)),
})
const scenario = fc.record({
  releases: fc.array(release, { minLength: size, maxLength: size }),
  steps: fc.array(step, { maxLength: 14, size: 'max' }),
  settleFirst: fc.boolean(),
  disposeEarly: often(0.2),
})

async function wait(count: number) {
  for (let tick = 0; tick < count; tick++) await null
}

async function play({ releases, steps, settleFirst, disposeEarly }) {
  const lives: Life[] = []
  const faults: string[] = []
  const check = (holds: unknown, what: string) => holds || faults.push(what)
  let minor = 0

  function entryOf(position: number, plan) {
    const name = `m${position}`
    const version = `1.${minor++}.0`
    const needs: string[] = plan.needs.filter((n) => plan.wild || n < position).map((n) => `m${n}`)
    let starts = 0
    const begin = (ctx) => {
      const life: Life = {
        name,
        version,
        exclusive: plan.exclusive,
        uses: [],
        started: false,
        closing: false,
        disposals: 0,
      }
      const twins = lives.filter((other) => other.name === name && !other.disposals)
      check(!twins.some((twin) => twin.exclusive || life.exclusive), `exclusive ${name} ran twice at once`)
      lives.push(life)
      const end = () => {
        life.disposals++
        check(
          life.uses.every((used) => !used.disposals),
          `${name} outlived a dependency`,
        )
        if (plan.fault === 'clean-up') throw new Error('planned')
      }
      ctx.own(() => (plan.stop ? wait(plan.stop).then(end) : end()))
      ctx.signal.addEventListener('abort', () => (life.closing = true))
      life.uses = needs.map((need) => ctx.get(own(need)))
      check(
        life.uses.every((used) => used.started && !used.disposals),
        `${name} started on a dependency that does not run`,
      )
      ctx.provideValue(own(name), life)
      ctx.provideValue(Life, life)
      ctx.on(Roll, (answers) => answers.push(life))
      ctx.handOver(() => life)
      ctx.takeOver(() => {
        if (plan.fault === 'take-over') throw new Error('planned')
      })
      return life
    }
    const finish = (life: Life) => {
      if (plan.fault === 'start' || (plan.fault === 'first start' && !starts++)) throw new Error('planned')
      life.started = true
    }
    const start = (ctx) => {
      const life = begin(ctx)
      return plan.start ? wait(plan.start).then(() => finish(life)) : finish(life)
    }
    const definition = { exclusive: plan.exclusive, start }
    const fetched = () =>
      wait(plan.download).then(() => (plan.fault === 'download' ? Promise.reject(new Error('planned')) : definition))
    const dependsOn = Object.fromEntries(needs.map((need) => [need, plan.wild ? '<1.6.0' : '^1.0.0']))
    return {
      name,
      version,
      dependsOn,
      load: plan.lazy ? 'on-demand' : 'startup',
      module: plan.download ? fetched : definition,
    }
  }

  const feed = new Map(releases.map((plan, position) => [position, entryOf(position, plan)]))
  let changed = () => {}
  const source = {
    name: 'feed',
    read: async () => ({ modules: [...feed.values()] }),
    watch: (tell) => void (changed = tell),
  }
  const expected =
    /planned|\[(cancelled|disposed|unknown-module|missing-dependency|dependency-cycle|on-demand-dependency|version-conflict|dependency-failed)\]/
  const judge = (error) =>
    check(error instanceof MarquetryError && expected.test(error.message), `unexpected: ${error?.stack}`)
  const host = createHost({
    catalog: [source],
    onError: judge,
    timeouts: { start: Infinity, stop: Infinity, download: Infinity, read: Infinity },
  })

  function inspect() {
    const statuses = new Map(host.modules.peek().map((status) => [status.name, status]))
    const visible = host.all(Life)
    const answers: Life[] = []
    host.emit(Roll, answers)
    check(new Set(visible.map(({ name }) => name)).size === visible.length, 'two versions were visible at once')
    check(
      visible.every((life) => life.started && !life.disposals),
      'a stopped or unstarted module was visible',
    )
    check(
      answers.every((life) => !life.closing),
      'a stopped module heard an event',
    )
    for (const { name, version, state } of statuses.values()) {
      const life = visible.find((candidate) => candidate.name === name)
      if (state === 'idle' || state === 'failed') check(!life, `${state} ${name} was visible`)
      if (state !== 'running') continue
      check(life?.version === version && answers.includes(life), `running ${name} was not there`)
      for (const used of life?.uses ?? []) {
        check(
          statuses.get(used.name)?.state === 'running' && visible.includes(used),
          `${name} ran without ${used.name}`,
        )
      }
    }
  }
  host.modules.subscribe(() => !host.signal.aborted && inspect())

  let unsettled = 0
  const track = (call: Promise<unknown>) => {
    unsettled++
    call.catch(judge).then(() => unsettled--)
  }
  // Every delay is made of microtasks, so whatever has not happened by the next macrotask never will.
  const quiet = () => new Promise(setImmediate)
  if (settleFirst) await Promise.all([track(host.start()), quiet()])
  for (const { call, index: position, release: plan, pause } of steps) {
    if (call === 'load' || call === 'unload') track(host[call](`m${position}`))
    else if (call === 'replace') track(host.replace(entryOf(position, plan) as never))
    else if (call === 'publish') feed.set(position, entryOf(position, plan))
    else if (call === 'remove') feed.delete(position)
    else if (call === 'poll') changed()
    else track(host[call]())
    await wait(pause)
    inspect()
  }
  if (!disposeEarly) {
    await quiet()
    inspect()
    check(!unsettled, 'a call never settled')
    const states = host.modules.peek().map(({ state }) => state)
    check(
      states.every((state) => ['idle', 'running', 'failed'].includes(state)),
      `stuck in ${states}`,
    )
    check(
      lives.filter((life) => !life.disposals).length === states.filter((state) => state === 'running').length,
      'a hidden module was left',
    )
  }
  track(
    host.dispose().then(() =>
      check(
        lives.every((life) => life.disposals),
        'dispose resolved before a clean-up',
      ),
    ),
  )
  await quiet()
  check(!unsettled, 'a call never settled after dispose')
  check(
    lives.every((life) => life.disposals === 1),
    'a start was not matched by exactly one disposal',
  )
  return faults
}

test('overlapping loads, unloads, replacements, refreshes and disposal keep every promise', {
  timeout: propertyTimeout,
}, async () => {
  const property = fc.asyncProperty(scenario, async (input) => {
    expect(await play(input)).toEqual([])
  })
  await fc.assert(property, propertyOptions(1500))
})
