import { currentTime } from '../../clock';
import type { PackDefinition, PackLink } from '../../store';
import { stringifyJson } from '../../template';
import { checkLinkable, type Fields, Problem, sortedBy } from '../http';

/** A pack's own links come first, so clients would follow one with such a `rel` instead of ours. */
const RESERVED_REL = /^(self|up)$|(event|takeAction|actionResult)$/;
const LONGEST_REASON = 2000;

export function readPack(body: Fields): PackDefinition {
  const name = body.requiredText('name', "the pack's name");
  const labels = sortedBy(body.textEntries('labels'), ([key]) => key);
  const id = [name, ...labels.flat()].join('.');
  checkLinkable(id, "The pack's id, made of its name and labels,");

  const links = readLinks(body);
  const reserved = links.find(({ rel }) => RESERVED_REL.test(rel));
  if (reserved) {
    throw Problem.invalid(
      `A pack's own link cannot have the rel ${JSON.stringify(reserved.rel)}. ` +
        'Choose one that is not "self" or "up", and does not end in "event", "takeAction" or "actionResult".',
    );
  }
  return {
    id,
    name,
    labels,
    commands: body.objects('commands').map((command) => ({
      name: command.text('name') ?? '',
      events: command.texts('events'),
      ...readInput(command),
    })),
    events: body
      .objects('events')
      .map((event) => ({ name: event.text('name') ?? '', links: readLinks(event) })),
    links,
    ...readDown(body),
  };
}

/** Flyte ignores keys that it does not know, so a pack may have used this name and the next for something else. */
function readInput(command: Fields): { input?: Record<string, unknown> } {
  const input = command.value('input');
  return input instanceof Map ? { input: JSON.parse(stringifyJson(input)) as Record<string, unknown> } : {};
}

function readDown(body: Fields): Pick<PackDefinition, 'down'> {
  const reason = body.value('down');
  if (typeof reason !== 'string' || reason === '') return {};
  return { down: { reason: reason.slice(0, LONGEST_REASON), reportedAt: currentTime() } };
}

function readLinks(owner: Fields): PackLink[] {
  return owner
    .objects('links')
    .map((link) => ({ href: link.text('href') ?? '', rel: link.text('rel') ?? '' }));
}
