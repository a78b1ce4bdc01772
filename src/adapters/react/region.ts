import {
  type CSSProperties,
  createElement,
  type ReactElement,
  type ReactNode,
  useId,
  useLayoutEffect,
  useRef,
} from 'react'
import type { RegionElement, RegionMode } from '../../ui/regions/region.js'
import { useOptionalScope } from './context.js'

/** The props of {@link Region}. */
export interface RegionProps {
  /** The region's name. */
  readonly name: string
  /** `single` unless said. */
  readonly mode?: RegionMode | undefined
  /** What screen readers call its tabs; its name unless said. */
  readonly label?: string | undefined
  /** A value for its views. */
  readonly context?: unknown
  /** The element's id. */
  readonly id?: string | undefined
  /** The element's classes. */
  readonly className?: string | undefined
  /** The element's style. */
  readonly style?: CSSProperties | undefined
  /** Elements with `slot="loading"`, `slot="empty"` or `slot="error"`. */
  readonly children?: ReactNode
}

/** A region. It belongs to the view that the component is in, even through a portal. */
export function Region({ name, mode, context, className, children, ...rest }: RegionProps): ReactElement {
  const ref = useRef<RegionElement>(null)
  const scope = useOptionalScope()
  // React 18 can set properties only once the element is in the page. It gets its real name after them, so that no
  // view opens without its context, or in the wrong scope.
  const unnamed = useId()
  useLayoutEffect(() => {
    ref.current!.context = context
  }, [context])
  useLayoutEffect(() => {
    ref.current!.scope = scope
    ref.current!.setAttribute('name', name)
  }, [scope, name])
  return createElement('marquetry-region', { ...rest, ref, name: unnamed, mode, class: className }, children)
}
