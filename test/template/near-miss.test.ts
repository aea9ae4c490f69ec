import { nearMiss } from '../../src/template';

test.each([
  ['uper', 'upper'],
  ['lenght', 'length'],
  ['event', 'Event'],
  ['depends_on', 'dependsOn'],
  ['banana', undefined],
  ['x', undefined],
])('the near miss of %s is %s', (word, expected) => {
  expect(nearMiss(word, ['upper', 'lower', 'length', 'Event', 'dependsOn', 'y'])).toBe(expected);
});
