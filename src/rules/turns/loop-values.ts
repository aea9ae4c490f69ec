import type { Question, Reply } from '../../engine/effects';
import type { Edition } from '../../engine/flow';
import { PAGE_ITEMS } from '../../engine/limits';
import { pageName, pageNames, valueName } from '../../engine/script/stored-names';
import {
  decodeValue,
  DEFAULT_TEMPLATE_LIMITS,
  encodeValue,
  JsonSyntaxError,
  toJsonValue,
  type Value,
} from '../../template';
import type { RuleEnvironment } from '../environment';
import { contextValue } from '../rendering/kept-values';
import { RenderError } from '../rendering/render-error';
import { rendering } from '../rendering/rendering';
import type { RunValues } from '../rendering/variables';

/** Encoded values, by the place of their pass in the page. A pass that has given nothing has null. */
type Page = (string | null)[];

/** The lists that a run's loops go through and collect, during one turn. Both are stored in pages. */
export class LoopValues {
  private readonly changed = new Map<string, Page>();

  constructor(
    private readonly env: RuleEnvironment,
    private readonly runId: string,
    private readonly values: RunValues,
  ) {}

  async list({ template, scope, site, collects }: Question<'list'>): Promise<Reply<'list'>> {
    const list = await rendering(this.env, this.values.variables(scope), (renderer) =>
      renderer.list(template),
    );
    let length = 0;
    for (const [page, name] of pageNames('list', site, list.length).entries()) {
      const text = encoded(list.slice(page * PAGE_ITEMS, (page + 1) * PAGE_ITEMS), scope.edition);
      this.checkLength((length += text.length), 'The list passes');
      await this.values.put(name, text);
    }
    // An earlier round of the loop may have left pages behind.
    for (const name of collects ? pageNames('collected', site, list.length) : []) this.changed.set(name, []);
    return { length: list.length, paged: true };
  }

  async collect({ template, scope, site, index }: Question<'collect'>): Promise<object> {
    const value =
      template === undefined
        ? contextValue(scope.context, scope.edition)
        : await rendering(this.env, this.values.variables(scope), (renderer) => renderer.tree(template));
    const text = encoded(value, scope.edition);
    const name = pageName('collected', site, index);
    const page = this.changed.get(name) ?? parsePage(await this.env.ledger.runs.getValue(this.runId, name));
    this.checkLength(lengthOf(page) + text.length, 'The collected values pass');
    page[index % PAGE_ITEMS] = text;
    this.changed.set(name, page);
    return {};
  }

  async collected({ site, length, keys }: Question<'collected'>): Promise<Reply<'collected'>> {
    const texts: Page = [];
    let characters = 0;
    for (const name of pageNames('collected', site, length)) {
      const page = this.changed.get(name) ?? parsePage(await this.env.ledger.runs.getValue(this.runId, name));
      this.checkLength((characters += lengthOf(page)), 'The collected values pass');
      texts.push(...page);
    }
    const items = decodeList(`[${texts.filter((text) => typeof text === 'string').join(',')}]`);
    const value = keys ? new Map(keys.map((key, index) => [key, items[index] ?? null])) : items;
    return { binding: await this.values.bind(valueName(site), encodeValue(value)) };
  }

  async flush(): Promise<void> {
    for (const [name, page] of this.changed) await this.values.put(name, JSON.stringify(page));
  }

  private checkLength(length: number, subject: string): void {
    // Escaping may double a text that is within the limit.
    const longest = 2 * (this.env.templateLimits ?? DEFAULT_TEMPLATE_LIMITS).outputLength;
    if (length > longest) throw new RenderError(`${subject} ${longest} characters. Keep less of each item.`);
  }
}

/** Edition 1 keeps JSON, in which a time is text. */
function encoded(value: Value, edition: Edition): string {
  try {
    return encodeValue(edition ? value : toJsonValue(value));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RenderError(`The value is too large or too deeply nested to keep: ${error.message}`);
  }
}

/** A loop can wrap what it collected last time in one more list, until that can no longer be read. */
function decodeList(text: string): Value[] {
  try {
    // It is read one level down, as it will be in the page of a loop that goes through it.
    return (decodeValue(`[${text}]`) as Value[][])[0] ?? [];
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    throw new RenderError(`The collected values are nested too deeply: ${error.message}`);
  }
}

function parsePage(json: string | undefined): Page {
  return json === undefined ? [] : (JSON.parse(json) as Page);
}

function lengthOf(page: Page): number {
  return page.reduce((sum, text) => sum + (text?.length ?? 0), 0);
}
