import type { Log } from './retry';
import { jsonSchemaOf } from './schema';
import type { Command, PackOptions } from './types';

/** What a pack tells the server about itself. */
export class Registration {
  readonly commands: Map<string, Command> = new Map();
  /** Why the pack cannot work. */
  down: string | undefined;
  private events: readonly string[] = [];
  private withSchemas = true;

  constructor(
    private readonly options: PackOptions,
    private readonly log: Log,
  ) {
    this.declare(options.commands, options.events ?? []);
  }

  /** Gives whether the server has to hear of it. */
  declare(commands: PackOptions['commands'] = {}, events: readonly string[]): boolean {
    const before = this.toJson();
    this.commands.clear();
    for (const [name, command] of Object.entries(commands)) this.commands.set(name, command);
    this.events = events;
    return this.toJson() !== before;
  }

  /** For a server that finds the registration too large. Gives whether that made it smaller. */
  dropSchemas(): boolean {
    const before = this.toJson();
    this.withSchemas = false;
    if (this.toJson() === before) return false;
    this.log.warn('Its input schemas are too large for the server, so it registers without them.');
    return true;
  }

  toJson(): string {
    const commands = Array.from(this.commands, ([name, command]) => ({
      name,
      events: command.events,
      input: this.withSchemas ? jsonSchemaOf(command) : undefined,
    }));
    const names = new Set([...this.events, ...commands.flatMap(({ events }) => events)]);
    const { name, labels } = this.options;
    return JSON.stringify({
      name,
      labels,
      commands,
      events: Array.from(names, (name) => ({ name })),
      down: this.down,
    });
  }
}
