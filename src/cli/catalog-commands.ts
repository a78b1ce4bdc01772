import type { Command } from 'commander'

/** Adds the catalog commands. */
export function addCatalogCommands(_program: Command): void {}
