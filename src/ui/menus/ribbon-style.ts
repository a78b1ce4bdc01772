import { accent, border, muted, radius, subtle, surface, text } from '../theme.js'

const contextual = 'var(--marquetry-contextual,light-dark(#8a3fc4,#d3a6ff))'

/** The looks of the ribbon. */
export const ribbonCss: string = `
  :host { display: block; flex: 0 1 auto; width: 100%; container-type: inline-size; background: ${surface}; }
  button { margin: 0; border: 0; background: none; color: inherit; font: inherit; }
  [part=header] { display: flex; align-items: center; gap: .5em; padding: 0 .5em; }
  [role=tablist] { display: flex; flex: 1; min-width: 0; overflow-x: auto; scrollbar-width: thin; }
  [role=tab] { position: relative; flex: none; padding: .65em .9em; border-radius: ${radius}; color: ${muted};
    font-weight: 500; white-space: nowrap; }
  [role=tab]:is(:hover, [aria-selected=true]) { color: ${text}; }
  [role=tab]:focus-visible { outline: 2px solid ${accent}; outline-offset: -4px; }
  [role=tab][aria-selected=true]::after { content: ''; position: absolute; inset: auto .9em 0;
    border-top: 2px solid ${accent}; }
  [role=tab][part~=contextual-tab] { color: ${contextual}; }
  [role=tab][part~=contextual-tab]::after { border-color: currentColor; }
  [part=quick] { position: relative; display: flex; flex: none; gap: 2px; }
  @container (width < 32em) {
    [part=quick] .icon + .label { position: absolute; width: 1px; clip-path: inset(50%); }
    [role=tab] { padding-inline: .7em; }
  }
  [role=tabpanel] { border-block: 1px solid ${border}; }
  [role=tabpanel] > div { display: flex; padding: .4em 0 .25em; overflow-x: auto; scrollbar-width: thin; }
  [role=group] { display: flex; flex: none; flex-direction: column; padding: 0 .5em; }
  [role=group] + [role=group] { border-inline-start: 1px solid ${border}; }
  .items { display: grid; grid: repeat(3, 1.72em) / auto-flow max-content; column-gap: 2px; justify-content: center; }
  [part=caption] { min-height: 1.6em; padding: .3em .4em 0; color: ${muted}; font-size: .8em; text-align: center; }
  button[part~=item] { gap: .45em; min-height: 1.72em; padding: 0 .5em; }
  button[part~=item]:is(:hover:not([aria-disabled]), [aria-expanded=true]) { background: ${subtle}; }
  button[part~=item][aria-pressed=true] { background: color-mix(in srgb, ${accent} 14%, transparent); }
  button .icon { color: ${accent}; }
  button .label { max-width: 12em; font-size: .93em; }
  button[part~=large] { position: relative; grid-row: span 3; flex-direction: column; justify-content: center;
    gap: .4em; min-width: 4.6em; padding: 0 .7em .3em; }
  [part~=large] .icon { width: 1.85em; height: 1.85em; }
  [part~=large] .icon svg { stroke-width: 1.4; }
  [part~=large] .arrow { position: absolute; bottom: 0; }
  .folded > .items > :not(.fold), [role=group]:not(.folded) .fold { display: none; }
  .folded [part=caption] { display: none; }
  [role=group].folded { padding: 0 .2em 1.28em; }
  @container (width < 32em) {
    [part=caption] { display: none; }
    [role=group].folded { padding-bottom: 0; }
  }`
