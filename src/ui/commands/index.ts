export {
  type Appearance,
  type BindOptions,
  type Command,
  type CommandArguments,
  type CommandDefinition,
  type CommandName,
  type CommandOptions,
  type CommandResult,
  Commands,
  type CompositeDefinition,
  commandName,
  type KeyOptions,
} from './command.js'
export { commands } from './commands.js'
