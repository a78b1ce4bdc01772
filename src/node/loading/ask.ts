import { once } from 'node:events'
import { register } from 'node:module'
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads'
import type { ErrorCode } from '../../scope/error.js'
import { MarquetryError } from '../../scope/error.js'
import type { Questions } from './questions.js'

/** A question on its way to the hooks' thread. */
export interface Letter {
  readonly question: keyof Questions
  readonly args: readonly unknown[]
  readonly reply: MessagePort
  /** Becomes 1 once the answer is on `reply`. */
  readonly done: Int32Array
}

/** What comes back. */
export interface Answer {
  readonly value?: unknown
  readonly error?: { readonly code: ErrorCode; readonly reason: string }
}

const timeLimit = 60_000

/** Hooks cannot be taken away again, so all hosts of a process use one set. It keeps no process alive. */
let hooks: MessagePort | undefined

function send(question: keyof Questions, args: unknown[]): { port: MessagePort; done: Int32Array } {
  if (!hooks) {
    const { port1, port2 } = new MessageChannel()
    register('./hooks.js', { parentURL: import.meta.url, data: port2, transferList: [port2] })
    hooks = port1
  }
  const { port1: port, port2: reply } = new MessageChannel()
  const done = new Int32Array(new SharedArrayBuffer(4))
  hooks.postMessage({ question, args, reply, done } satisfies Letter, [reply])
  return { port, done }
}

function open<T>(port: MessagePort, answer: Answer | undefined): T {
  port.close()
  if (!answer) throw new MarquetryError('timeout', `Node's module hooks gave no answer in ${timeLimit} ms.`)
  if (answer.error) throw new MarquetryError(answer.error.code, answer.error.reason)
  return answer.value as T
}

/** Asks the hooks' thread. */
export async function ask<Q extends keyof Questions>(
  question: Q,
  ...args: Parameters<Questions[Q]>
): Promise<Awaited<ReturnType<Questions[Q]>>> {
  const { port } = send(question, args)
  const [answer] = await once(port, 'message')
  return open<Awaited<ReturnType<Questions[Q]>>>(port, answer)
}

/** Asks the hooks' thread, and blocks until it has answered, as `require` must. */
export function askNow<Q extends keyof Questions>(
  question: Q,
  ...args: Parameters<Questions[Q]>
): ReturnType<Questions[Q]> {
  const { port, done } = send(question, args)
  Atomics.wait(done, 0, 0, timeLimit)
  return open(port, receiveMessageOnPort(port)?.message)
}
