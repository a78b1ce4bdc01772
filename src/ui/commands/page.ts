import { type Place, placeRequest } from '../regions/place.js'

/** Tells the elements of a document that a host has been given menus. */
export const newMenus = 'marquetry-new-menus'
/** Tells the page of a pop-up window, which is the event's `detail`, so that elements get defined there too. */
export const newWindow = 'marquetry-new-window'
/** Tells the hosts of a page that an element has been imported. They answer with the windows that are open. */
export const newElement = 'marquetry-new-element'

/** The places that claim a node: one for each host whose part of the page it is in. */
export function placesOf(node: EventTarget): Place[] {
  const places: Place[] = []
  node.dispatchEvent(new CustomEvent(placeRequest, { detail: places, bubbles: true, composed: true }))
  return places
}
