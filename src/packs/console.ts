import { escapeControls } from '../logging';
import { createPack } from '../sdk';
import { parseJson } from '../template/json';
import type { BuiltInPack, PackContext } from './built-in-pack';
import { textOf } from './content';

export function create({ connection, redact = (text) => text }: PackContext): BuiltInPack {
  return createPack({
    ...connection,
    name: 'Console',
    // "*" stands for the events that users name themselves, so that their flows get no warning.
    events: ['KeyDown', 'KeyUp', 'MouseDown', 'MouseUp', 'Click', '*'],
    commands: {
      Print: {
        inputSchema: {
          type: 'object',
          properties: { message: { description: 'Text, or any value' } },
          required: ['message'],
        },
        events: ['Printed'],
        handle(_input, { inputJson }) {
          const message = messageOf(inputJson);
          // Every line is marked, so that none can pass for the server's own.
          const lines = redact(message).trimEnd().split(/\r?\n/);
          process.stdout.write(lines.map((line) => `[Console] ${escapeControls(line)}\n`).join(''));
          return { event: 'Printed', payload: { message } };
        },
      },
    },
  });
}

function messageOf(inputJson: string): string {
  const input = parseJson(inputJson);
  const message = input instanceof Map ? input.get('message') : undefined;
  if (message === undefined)
    throw new Error('Print needs a message. Write its input as { message: "text" }.');
  return textOf(message);
}
