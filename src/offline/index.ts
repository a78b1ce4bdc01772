export { type OfflineOptions, type OfflineSource, type OfflineStatus, offline } from './offline.js'
