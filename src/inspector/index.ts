export { Inspector, type InspectorOptions, inspector } from './inspector.js'
