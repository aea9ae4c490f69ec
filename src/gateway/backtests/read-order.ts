import { currentTime } from '../../clock';
import { parseDuration } from '../../engine/duration';
import { readFlow, SourceError } from '../../language';
import type { BacktestOrder } from '../../service/backtest/backtest-service';
import { type Settings, yamlLimits } from '../../settings';
import { instantMs, stringifyJson } from '../../template';
import { Fields, Problem } from '../http';

export function readOrder(body: Fields, settings: Settings): BacktestOrder {
  const drafts = body.texts('flows').map((text) => readDraft(text, settings));
  if (drafts.length === 0) throw Problem.invalid('"flows" is missing or empty. Give the text of each draft.');
  const twin = drafts.find(({ flow }, index) =>
    drafts.slice(0, index).some((other) => other.flow.name === flow.name),
  );
  if (twin) throw Problem.invalid(`Two drafts are named ${JSON.stringify(twin.flow.name)}. Give only one.`);
  const [since, until] = [readTime(body, 'since'), readTime(body, 'until')];
  if (since !== undefined && since >= (until ?? currentTime() + 1))
    throw Problem.invalid(`"since" must be before ${until === undefined ? 'now' : '"until"'}.`);

  const answers = body.textEntries('answers');
  const wrong = answers.find(([command, result]) => !/.\../.test(command) || result === '');
  if (wrong)
    throw Problem.invalid(
      `The answer for ${JSON.stringify(wrong[0])} must be given as Pack.Command and the name of a result.`,
    );
  const saved = body.value('save');
  const save = saved ? new Fields(saved, 'save') : undefined;
  const runId = save?.requiredText('runId', 'the id of the run to write as a test');
  const paths = Object.fromEntries(save?.textEntries('paths') ?? []);
  return { drafts, since, until, answers, save: runId === undefined ? undefined : { runId, paths } };
}

function readDraft(text: string, settings: Settings): BacktestOrder['drafts'][number] {
  const { flow, document, diagnostics } = readFlow(text, { limits: yamlLimits(settings) });
  if (flow && document !== undefined) return { flow, document: stringifyJson(document) };
  throw new SourceError(diagnostics.filter(({ severity }) => severity === 'error'));
}

function readTime(body: Fields, key: string): number | undefined {
  const text = body.text(key);
  if (text === undefined) return undefined;
  // A bare number could be days as well as milliseconds or a year.
  const isBare = /^[\d.\s]*$/.test(text);
  const ago = parseDuration(text);
  const time = ago === undefined ? instantMs(text) : currentTime() - ago;
  if (time !== undefined && !isBare) return time;
  throw Problem.invalid(
    `"${key}" is ${JSON.stringify(text)}. Give a duration such as 7d, or a time such as 2030-01-31T09:00:00Z.`,
  );
}
