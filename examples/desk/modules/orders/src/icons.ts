export const icons = {
  add: 'M12 5v14M5 12h14',
  confirm: 'M3 12a9 9 0 1 0 18 0a9 9 0 1 0-18 0M8 12.5l3 3 5-6',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  create: 'M5 3h9l5 5v13H5zM14 3v5h5M12 11.5v6M9 14.5h6',
  list: 'M5 3h14v18l-3.5-2-3.5 2-3.5-2L5 21zM9 8h6M9 12h6',
  ship: 'M5 17H2V6h12v11H9M14 9h4l4 4v4h-3M15 17h-1M5 17a2 2 0 1 0 4 0a2 2 0 1 0-4 0M15 17a2 2 0 1 0 4 0a2 2 0 1 0-4 0',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5',
}
