import type { Scope } from '../index.js'

/** Adds an element to the page until `scope` ends, and gives its shadow root, which the page's styles do not reach. */
export function addLayer(scope: Scope, tag: string, css: string): ShadowRoot {
  const element = document.createElement(tag)
  const root = element.attachShadow({ mode: 'open' })
  // A constructed sheet needs no `unsafe-inline`.
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(`:host{all:initial!important;color-scheme:inherit!important;direction:ltr!important}${css}`)
  root.adoptedStyleSheets = [sheet]
  // Beside the body, it outlasts an application that redraws the body, and is no item in its grid.
  document.documentElement.append(element)
  scope.own(() => element.remove())
  return root
}
