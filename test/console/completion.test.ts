import { missingKeys } from '../../src/console/editor/schema-walk';
import { placeAt } from '../../src/console/editor/yaml-place';
import { flowJsonSchema } from '../../src/language';

/** `|` is the cursor. */
function place(text: string) {
  const [before = '', after = ''] = text.split('|');
  const { path, siblings, key } = placeAt(before, after);
  return { path, siblings: [...siblings.keys()].sort(), key };
}

function offered(text: string) {
  const { path, siblings } = place(text);
  return [...missingKeys(flowJsonSchema(), path, siblings).keys()];
}

test.each([
  ['name: a\n|\ndo:\n  - exit: b', '', 'do name', undefined],
  ['do:\n  - trace: a\n  - |\n  - exit: b', 'do -', '', undefined],
  ['do:\n- trace: a\n- catch:\n    name: b\n\n  # why\n  |', 'do -', 'catch', undefined],
  [
    'do:\n  - do:\n      - catch:\n          name: |\n          packName: A\n        as: b',
    'do - do - catch',
    'packName',
    'name',
  ],
  [
    'steps:\n  - id: a\n    event: { packName: A, match: { b: "}" }, |',
    'steps - event',
    'match packName',
    undefined,
  ],
  ['trigger:\n  - { packName: |', 'trigger -', 'packName', 'packName'],
])('the cursor is placed in %j', (text, path, siblings, key) => {
  const words = (list: string) => list.split(' ').filter(Boolean);
  expect(place(text)).toEqual({ path: words(path), siblings: words(siblings), key });
});

test('a new statement is offered every keyword, and one that has begun only its own keys', () => {
  expect(offered('do:\n  - |')).toEqual(
    expect.arrayContaining(['catch', 'command', 'do', 'while', 'for', 'exit']),
  );
  expect(offered('do:\n  - |')).not.toContain('then');
  expect(offered('do:\n  - if: x\n    |').sort()).toEqual(['else', 'id', 'then']);
  expect(offered('do:\n  - or:\n      - |')).not.toContain('trace');
});

test("the keys follow the kind of flow, and users' own maps get none", () => {
  expect(offered('steps: []\n|')).not.toContain('trigger');
  expect(offered('do: []\n|')).toContain('trigger');
  expect(offered('do:\n  - command:\n      input:\n        |')).toEqual([]);
});
