import type { Command } from 'commander'

/** Adds the feed commands. */
export function addFeedCommands(_program: Command): void {}
