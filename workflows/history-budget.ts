import { sleep, workflowInfo } from '@temporalio/workflow';
import type { TurnReply } from '../src/engine/turn';

/** All that one workflow task did is sent to Temporal in one message, of at most 4 MB. */
const MOST_UNSENT_CHARACTERS = 600_000;
const MOST_RECORDED_CHARACTERS = 4_000_000;

/** Keeps a history within Temporal's limits. Temporal's own figures lag: they change only between workflow tasks. */
export class HistoryBudget {
  private limit = Infinity;
  private knownLength = 0;
  private unsentTurns = 0;
  private unsentCharacters = 0;
  private characters = 0;

  async spend(reply: TurnReply): Promise<void> {
    const { length } = JSON.stringify(reply);
    this.catchUp();
    this.limit = reply.continueAfter;
    this.unsentTurns++;
    this.unsentCharacters += length;
    this.characters += length;
    // A timer ends the workflow task.
    if (reply.more && this.unsentCharacters > MOST_UNSENT_CHARACTERS) await sleep(1);
  }

  isSpent(): boolean {
    this.catchUp();
    return (
      this.knownLength + this.unsentTurns >= this.limit ||
      this.characters > MOST_RECORDED_CHARACTERS ||
      workflowInfo().continueAsNewSuggested
    );
  }

  private catchUp(): void {
    const { historyLength } = workflowInfo();
    if (historyLength === this.knownLength) return;
    this.knownLength = historyLength;
    this.unsentTurns = 0;
    this.unsentCharacters = 0;
  }
}
