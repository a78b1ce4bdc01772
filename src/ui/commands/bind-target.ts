import { effect } from '@preact/signals-core'
import type { Release } from '../../scope/scope.js'
import type { BindOptions, Command } from './command.js'

/** A parameter that may be given as a function. */
export function parameterOf(parameter: unknown): unknown {
  return typeof parameter === 'function' ? parameter() : parameter
}

function show(element: Element, canRun: boolean, running: boolean): void {
  // A disabled button loses the focus, so one whose command is running only says that it is disabled.
  const native = 'disabled' in element && !running
  if ('disabled' in element) element.disabled = native && !canRun
  element.ariaDisabled = canRun || native ? null : 'true'
  element.ariaBusy = running ? 'true' : null
}

/** Runs a command on a target's events, and shows its state on an element that is clicked or submitted. */
export function bindTarget(target: EventTarget, command: Command, options: BindOptions): Release {
  const { parameter, parameterFrom } = options
  const element = 'localName' in target ? (target as Element) : undefined
  const type = options.event ?? (element?.localName === 'form' ? 'submit' : 'click')
  const listener = (event: Event): void => {
    if (type === 'submit' || (type === 'click' && element?.localName === 'a')) event.preventDefault()
    command.run(parameterFrom ? parameterFrom(event) : parameterOf(parameter))
  }
  // Disabling a field would keep the user from mending what stops the command.
  const shown = parameterFrom ? [] : type === 'click' && element ? [element] : submitButtons(element, type)
  const stop = effect(() => {
    for (const each of shown) show(each, command.canRun(parameterOf(parameter)), command.running.value)
  })
  target.addEventListener(type, listener)
  return () => {
    target.removeEventListener(type, listener)
    stop()
    for (const each of shown) show(each, true, false)
  }
}

function submitButtons(form: Element | undefined, type: string): Element[] {
  const controls = type === 'submit' ? ((form as HTMLFormElement | undefined)?.elements ?? []) : []
  return [...controls].filter((control) => (control as HTMLButtonElement).type === 'submit')
}
