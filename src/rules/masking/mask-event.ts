import { FATAL } from '../../engine/input';
import type { RenderedCommand } from '../../ledger/records';
import type { IncomingEvent } from '../events/accept';
import { maskLinks } from './links';
import { redactJson, redactText, type SecretMatcher } from './redaction';

/**
 * What may be stored of a pack's event, or of its result for `command`. `handed` are the secrets that the pack has been
 * given. A short one could turn up anywhere by chance, so it is sought only in the result of a command that held it.
 */
export function maskEvent(
  event: IncomingEvent,
  handed: SecretMatcher[],
  command?: RenderedCommand,
): IncomingEvent {
  const names = new Set<string>();
  const long = handed.filter(({ isShort }) => !isShort);
  const matchers = handed.filter(
    ({ name, isShort }) => !isShort || command?.secrets?.some((slot) => slot.name === name),
  );
  // A failure must stay one, whatever the secret is.
  const name = event.name === FATAL ? FATAL : maskLinks(redactText(event.name, long, { names }), names);
  const payload = event.payload && maskLinks(redactJson(event.payload, matchers, names), names);
  return names.size === 0 ? event : { ...event, name, payload, masked: [...names] };
}
