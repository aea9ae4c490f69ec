import { StartWindow } from '../../src/delivery/start-window';

function sizeAfter(window: StartWindow, starts: number, milliseconds: number) {
  for (let count = 0; count < starts; count++) window.noteStart(milliseconds);
  return window.size;
}

test('the window widens while starts are quick, and narrows far sooner when they are slow', () => {
  const window = new StartWindow();
  expect(window.size).toBe(3);
  expect(sizeAfter(window, 13, 10)).toBe(6);
  expect(sizeAfter(window, 1000, 10)).toBe(16);
  expect(sizeAfter(window, 13, 500)).toBe(3);
});

test('the window never shuts', () => {
  expect(sizeAfter(new StartWindow(), 1000, 60_000)).toBe(3);
});
