/** How deep the lists and objects of a JSON file, or the elements of an XML file, may nest. */
export const maxDepth = 200
/** The most values in a JSON file, or elements and attributes in an XML file. */
export const maxValues = 2_000_000
