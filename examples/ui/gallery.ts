/// <reference types="vite/client" />
import type { Recipe } from './recipe.js'

const modules = import.meta.glob<Recipe>('./recipes/*.{ts,tsx}', { eager: true, import: 'default' })
const sources = import.meta.glob<string>('./recipes/*.{ts,tsx}', { eager: true, import: 'default', query: '?raw' })

const recipes = Object.entries(modules)
  .map(([path, recipe]) => ({ ...recipe, path, id: path.replace(/^.*\/|\.\w+$/g, '') }))
  .sort((a, b) => a.order - b.order)
const wanted = new URLSearchParams(location.search).get('recipe')
const shown = recipes.find(({ id }) => id === wanted) ?? recipes[0]!
const byId = (id: string) => document.getElementById(id)!

for (const recipe of recipes) {
  const link = Object.assign(document.createElement('a'), { href: `?recipe=${recipe.id}`, textContent: recipe.title })
  if (recipe === shown) link.ariaCurrent = 'page'
  byId('recipes').append(link)
}
document.title = `${shown.title} · Marquetry UI recipes`
byId('title').textContent = shown.title
byId('summary').textContent = shown.summary
byId('file').textContent = shown.path.slice(2)
byId('source').textContent = sources[shown.path]!

// The host is on the window, for trying things in the console.
Promise.resolve(shown.run(byId('stage'))).then((host) => Object.assign(window, { host }))
