/** An icon is SVG path data on a grid of 24 by 24. It is plain text, so a catalog can hold it too. */
export const icons = {
  add: 'M7 3h7l5 5v13H7zM14 3v5h5M13 12v6M10 15h6',
  bold: 'M7 5h6a3.5 3.5 0 0 1 0 7H7zM7 12h7a3.5 3.5 0 0 1 0 7H7z',
  chart: 'M4 4v16h16M9 16v-5M13 16V7M17 16v-3',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  crop: 'M7 3v14h14M3 7h14v14',
  download: 'M12 4v11M7 11l5 5 5-5M5 20h14',
  italic: 'M10 5h8M6 19h8M14 5l-4 14',
  print: 'M7 9V4h10v5M7 17H4V9h16v8h-3M7 14h10v6H7z',
  rotate: 'M19 12a7 7 0 1 1-2.2-5.1L19 9M19 4v5h-5',
  save: 'M5 4h11l3 3v13H5zM8 4v5h7V4M8 20v-6h8v6',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5',
  underline: 'M7 4v7a5 5 0 0 0 10 0V4M5 20h14',
  undo: 'M9 5L4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3',
}
