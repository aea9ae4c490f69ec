import type { Budget } from '../budget';

/** Text, or the name of a secret whose value belongs in this place. */
export type RenderedPart = string | { secret: string };

/** A part as people see it, with a placeholder for a secret. */
export function partText(part: RenderedPart): string {
  return typeof part === 'string' ? part : `[secret ${part.secret}]`;
}

export class Output {
  private readonly closed: RenderedPart[] = [];
  private open = '';
  private length = 0;

  constructor(private readonly budget: Budget) {}

  /** What was written since the last secret. */
  get text(): string {
    return this.open;
  }

  /** Neighbouring text is one part, and no part is empty. */
  get parts(): RenderedPart[] {
    return [...this.closed, this.open].filter((part) => part !== '');
  }

  write(text: string): void {
    this.count(text);
    this.open += text;
  }

  writeSecret(name: string): void {
    this.count(name);
    this.closed.push(this.open, { secret: name });
    this.open = '';
  }

  private count(text: string): void {
    this.length += text.length;
    this.budget.allow(this.length);
    this.budget.scan(text.length);
  }
}
