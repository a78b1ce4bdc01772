/** How deep the lists and objects of a JSON file, or the elements of an XML file, may nest. */
export const maxDepth = 200
/** The most values in a JSON file. */
export const maxValues = 2_000_000
/** The most elements and attributes in an XML file. */
export const maxNodes = 1_000_000
/** The most characters in one XML value or comment, or between two JSON values; and the most escapes in JSON. */
export const maxStretch = 2_000_000
/** The most warnings about one file. */
export const maxWarnings = 1000
