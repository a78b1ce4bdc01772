export {
  type Appearance,
  type BindKeysOptions,
  type BindOptions,
  type Command,
  type CommandArguments,
  type CommandDefinition,
  type CommandFields,
  type CommandName,
  type CommandResult,
  Commands,
  type CompositeDefinition,
  commandName,
} from './command.js'
export { commands } from './commands.js'
