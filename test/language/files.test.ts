import { decodeText, readFlow, SourceError } from '../../src/language';
import { accepted, COMMAND, EVENT, script, steps, stepsOf, testRules, withCommand } from './reading';

const CLEAN = withCommand('input: |', '  Grüße, 10 €', '  {{ Event.Name }} 😀');

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from(Array.from(text), (character) => character.codePointAt(0)!).buffer);

test.each([
  ['UTF-8', Buffer.from(CLEAN)],
  ['a byte-order mark', Buffer.from(`\ufeff${CLEAN}`)],
  ['a byte-order mark in text', `\ufeff${CLEAN}`],
  ['UTF-16', utf16(`\ufeff${CLEAN}`)],
  ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
  ['UTF-16 without a mark', utf16(CLEAN)],
  ['UTF-32', utf32(`\ufeff${CLEAN}`)],
  ['big-endian UTF-32 without a mark', utf32(CLEAN).swap32()],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['document markers', `---\n${CLEAN}...\n`],
  ['a directive', `%YAML 1.1\n---\n${CLEAN}`],
  ['empty documents around it', `---\n# nothing\n---\n${CLEAN}---\n`],
  ['comments', `# {{ a }} // b\n${CLEAN.replace('steps:', 'steps: # all\n\t\n')}# end`],
  ['a tab after a colon', CLEAN.replace('name: f', 'name:\tf\t')],
])('a file with %s gives the same flow', (_name, file) => {
  expect(readFlow(file)).toMatchObject({ flow: accepted(CLEAN), diagnostics: [] });
});

test('JSON may be indented with tabs', () => {
  expect(accepted(JSON.stringify({ name: 'f', steps: [] }, null, '\t')).name).toBe('f');
});

test.each([
  ['a comment straight after a quote', ['input: "a"# note'], '"a"'],
  ['an escaped apostrophe', [`input: "it\\'s \\\\'"`], `"it's \\\\'"`],
  [
    'a template on an unindented line of quoted text',
    ['input: "a', '{{ Event.Name }}"'],
    '"a {{ Event.Name }}"',
  ],
  ["Python's tags", ["input: [!!python/unicode '1', !!binary w6k=]"], '["1","é"]'],
  ['typed scalars', ['input: [!!int 010, !!bool yes, !!float 1e3]'], '[8,true,1e3]'],
  ['a block on the last line', ['input: |', '  a'], '"a"'],
])('as in Flyte, it reads %s', (_name, lines, input) => {
  expect(stepsOf(withCommand(...lines).trimEnd())[0]?.command?.input).toBe(input);
});

test('quoted text and brackets may go on at any indentation, as in Flyte', () => {
  const source = withCommand('input: {', 'a: "one', 'two"', '}');
  expect(stepsOf(source)[0]?.command?.input).toBe('{"a":"one two"}');
});

describe('a file is refused for', () => {
  testRules('error', [
    ['being empty', '§', /holds no flow/],
    ['holding only a comment', '§# soon\n', /holds no flow/],
    ['being a list', '§- name: f', /this is a list/],
    ['being prose', '§hello', /this is plain text/],
    ['a tab as indentation', 'name: f\nsteps:\n§\t- id: a', /indented with a tab.* Indent with spaces/],
    ['a tab after spaces', `name: f\nsteps:\n  - ${EVENT}\n  §\t${COMMAND}`, /indented with a tab/],
    [
      'a // comment on a line of its own',
      'name: f\n§// the steps\nsteps: []',
      /"\/\/" does not begin a comment.*"#"/,
    ],
    ['a // comment on the first line', '§// note: mine\nname: f', /does not begin a comment/],
    ['a // comment after a name', 'name: f §// mine', /does not begin a comment/],
    ['a // comment after quotes', 'name: "f" §// mine', /does not begin a comment/],
    ['a // comment after a key', 'name: f\nsteps: §// all\n  - id: a', /does not begin a comment/],
    ['a comment in JSON', '{\n  "name": "f" §// mine\n}', /comment/],
    ['an unquoted template', withCommand('input: §{{ Event.Name }}'), /not in quotes.*double quotes/],
    [
      'an unquoted template with a filter',
      withCommand("input: §{{ Event.Name|cut:'a' }} b"),
      /not in quotes/,
    ],
    ['an unquoted tag', withCommand('input: §{% if Event %}a{% endif %}'), /not in quotes/],
    ['an unquoted template in brackets', withCommand('input: { a: b §{{ Event.Name }} }'), /not in quotes/],
    ['a second document', 'name: f\n§---\nname: g', /second YAML document.* file of its own/],
    ['a second flow without a marker', 'name: f\nsteps: []\n§name: g\nsteps: []', /second flow/],
    ['a second flow of the other kind', 'name: f\nsteps: []\n§name: g\ndo: []', /second flow/],
    ['a second flow in JSON', '{"name":"f"}\n§{"name":"g"}', /second JSON document/],
    ['JSON that is cut off', '{"name": "f", "steps": [§', /not valid JSON/],
    ['a missing comma in JSON', '{"name": "f"\n §"steps": []}', /not valid JSON/],
    ['a colon in unquoted text', 'name: f\ndescription: note§: this', /holds ": " in quotes/],
    [
      'a backslash in double quotes',
      withCommand(`input: "{{ Event.Name|match:'§\\d' }}"`),
      /backslash twice/,
    ],
    [
      'quotes within the same quotes',
      withCommand('input: "say "§hi""'),
      /quotes have ended.* use ' or write/,
    ],
    ['a quote left open', 'name: §"f\nsteps: []\n', /quote is never closed/],
    ['a key out of line', steps([EVENT]) + `   §${COMMAND}`, /in one column/],
    ['a no-break space as indentation', 'name: f\nsteps:\n§\u00a0\u00a0- id: a', /looks like a space/],
    ['a control character', 'name: f§\x1b[0m', /control character "\\u001b"/],
    ['a tag in a script', script('trace: !deploy §now'), /"!deploy" for a tag/],
    ['bytes that are not text', withCommand('input: !!binary §/w=='), /not UTF-8 text/],
    ['a quote left open before a template', withCommand('input: §"a', 'timeout: "{{ 1 }}"'), /never closed/],
    ['an apostrophe in single quotes', withCommand("input: 'it'§s'"), /write ''/],
    ['a brace left open', withCommand('input: §{ a: [1]', 'timeout: 1s'), /Add \} where/],
    ['a bracket closed by a brace', withCommand('input: { a: §[1 }'), /Add \] where/],
    ['a bracket that closes nothing', 'name: f\nsteps: []\n§]', /closes nothing/],
    ['a missing comma', withCommand('input: { a: §1 b: 2 }'), /Put a comma/],
    [
      'a colon in an unquoted template',
      withCommand('input: a {{ 1|add§: 2 }}'),
      /whole value in double quotes/,
    ],
    ['text that begins with "@"', withCommand('input: §@here'), /gives "@" a meaning/],
    ['text that begins with a bracket', withCommand('input: §[ALERT] disk full'), /gives "\[" a meaning/],
    ['text that begins with ">"', withCommand('input: §> quoted'), /gives ">" a meaning/],
    ['a key without a space', 'name§:f\nsteps: []', /colon has no space/],
    ['a dash without a space', 'name: f\nsteps:\n  §-id: a\n   event: b', /dash has no space/],
    ['a key without a colon', withCommand('§input = 3'), /no colon follows/],
    ['a key indented too far', withCommand(' §input: 3'), /already has a value/],
    ['a block of text that is not indented', withCommand('input: |', '§hello'), /further than its key/],
    ['a merge conflict', 'name: f\n§<<<<<<< HEAD\na: b\n=======\na: c\n>>>>>>> x\n', /merge conflict/],
    ['a code fence', '§```yaml\nname: f\n```', /code fence/],
    ['line breaks that curl removed', `§${CLEAN.replaceAll('\n', '')}`, /--data-binary/],
    ['the same after a comment', `§# mine${CLEAN.replaceAll('\n', '')}`, /lost its line breaks/],
    ["being a file's name", '§flows/hello.yaml', /file's name/],
    ['text that YAML takes for an alias', withCommand('input: §*bold*'), /begins with "\*" in quotes/],
    ['a misspelt alias', withCommand('input: [&first 1, §*frist]'), /Did you mean "first"/],
    ['an alias inside its anchor', withCommand('input: &a [§*a]'), /inside its own anchor/],
    ['a merge of text', withCommand('input: { §<<: a }'), /merges a map/],
    ['a list as a key', withCommand('input: { §[a]: b }'), /cannot be a key/],
  ]);
});

describe('a file gets a warning for', () => {
  testRules('warning', [
    ['a // in free text', withCommand('input: hello §// greeting'), /does not begin a comment/],
    ['text that YAML takes for a tag', withCommand('input: !deploy §now'), /"!deploy" for a tag/],
    ['text that YAML takes for an anchor', withCommand('input: &more §text'), /"&more" for an anchor/],
    ['a no-break space before a value', withCommand('input: §\u00a0a'), /looks like a space/],
    ['a lone key without a space', withCommand('input:', '  message§:hello'), /read as one text/],
    ['curly quotes', withCommand('input: §“hello”'), /Curly quotes/],
    ['a channel that is a comment', withCommand('input:', '  channel: §#general'), /"#general" is a comment/],
    ['a whole input that is a comment', withCommand('input: §#general'), /"#general" is a comment/],
    ['a number sign that cuts a text', script('trace: Build §#{{ Input }} done'), /is a comment/],
  ]);
});

test('every unquoted template is reported at once', () => {
  const { diagnostics } = readFlow(script('trace: {{ Input }}', 'trace: fine', 'trace: {{ Event }}'));
  expect(diagnostics.map(({ line }) => line)).toEqual([3, 5]);
});

describe('bytes', () => {
  const windows = Buffer.from('name: f\ndescription: caf\xe9 \x80', 'latin1');

  test.each([
    ['in an old code page', windows, 2, 17, /0xE9 is not valid UTF-8.*old code page/],
    ['cut off in a character', Buffer.from('name: é€').subarray(0, -1), 1, 8, /0xE2 is not valid UTF-8/],
    ['cut off where the repair looks alike', Buffer.from('name: \ufffd').subarray(0, -1), 1, 7, /0xEF/],
    ['cut off in UTF-16', utf16('\ufeffname:\n f').subarray(0, -1), 2, 2, /valid UTF-16LE/],
    ['with half a pair in UTF-16', utf16('\ufeffname: \ud83d'), 1, 7, /valid UTF-16LE/],
  ])('%s are refused', (_name, bytes, line, column, message) => {
    const { flow, diagnostics } = readFlow(bytes);
    expect(flow).toBeUndefined();
    expect(diagnostics).toMatchObject([{ line, column, fix: 'Save the file as UTF-8.' }]);
    expect(diagnostics[0]?.message).toMatch(message);
  });

  test('in a declared code page are read', () => {
    expect(decodeText(windows, 'windows-1252')).toBe('name: f\ndescription: café €');
  });

  test('that are UTF-8 are read so under any label', () => {
    expect(decodeText(Buffer.from('café'), 'ISO-8859-1')).toBe('café');
  });

  test.each(['utf-8', 'no-such-charset', 'shift_jis'])(
    'that are not the declared %s are refused',
    (charset) => {
      expect(() => decodeText(windows, charset)).toThrow(SourceError);
    },
  );
});
