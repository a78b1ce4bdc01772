import type { Command } from 'commander'

/** Adds the build commands. */
export function addBuildCommands(_program: Command): void {}
