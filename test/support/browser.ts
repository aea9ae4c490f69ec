import { chromium } from 'playwright-core';
import { atEndOfFile } from './cleanup';
import { describeNeeding, findProgram } from './tier';

const executablePath = findProgram(
  ['google-chrome', 'chromium', 'chromium-browser', 'Google Chrome'],
  ['/Applications/Google Chrome.app/Contents/MacOS'],
);

export function describeWithBrowser(title: string, suite: () => void) {
  describeNeeding('Chromium', executablePath !== undefined, title, suite);
}

/** A headless Chromium that can reach loopback only. It is closed at the end of the test file. */
export async function launchBrowser() {
  const browser = await chromium.launch({
    executablePath,
    args: [
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
  atEndOfFile(() => browser.close());
  return browser;
}
