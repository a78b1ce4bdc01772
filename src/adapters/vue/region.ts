import { type DefineSetupFnComponent, defineComponent, h } from 'vue'
import type { RegionMode } from '../../ui/regions/region.js'
import { useOptionalScope } from './context.js'

/** The props of {@link Region}. */
export interface RegionProps {
  /** The region's name. */
  name: string
  /** `single` unless said. */
  mode?: RegionMode | undefined
  /** What screen readers call its tabs; its name unless said. */
  label?: string | undefined
  /** A value for its views. */
  context?: unknown
}

/** A region, with the slots `loading`, `empty` and `error`. It belongs to its view, even through a Teleport. */
export const Region: DefineSetupFnComponent<RegionProps> = /* @__PURE__ */ defineComponent(
  (props: RegionProps, { slots }) => {
    const scope = useOptionalScope()
    return () => {
      const content = ['loading', 'empty', 'error'].flatMap((slot) => {
        const draw = slots[slot]
        return draw ? h('div', { slot, key: slot }, draw()) : []
      })
      return h(
        'marquetry-region',
        { '^name': props.name, '^mode': props.mode, '^label': props.label, '.context': props.context, '.scope': scope },
        content,
      )
    }
  },
  { name: 'MarquetryRegion', props: ['name', 'mode', 'label', 'context'] },
)
