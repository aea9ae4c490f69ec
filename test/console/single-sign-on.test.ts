import type { Browser } from 'playwright-core';
import { describeWithNginx, startNginx } from '../access/nginx';
import { startOidcProvider } from '../access/oidc-provider';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { startServer, type TestServer } from '../support/server';
import { openTab, shows, type Tab } from './visit';

describeWithNginx('the console behind nginx, under a path', () => {
  describeWithBrowser('with an OIDC provider', () => {
    let browser: Browser;
    let server: TestServer;
    let url: string;
    let issuer: string;
    let tab: Tab;

    beforeAll(async () => {
      const proxy = await startNginx({ strips: true });
      const provider = await startOidcProvider(proxy.url);
      [url, issuer] = [proxy.url, provider.url];
      [server, browser] = await Promise.all([
        startServer({ env: { ...proxy.env, ...provider.env } }),
        launchBrowser(),
      ]);
    });
    beforeEach(async () => {
      tab = await openTab(browser, url, { issuer });
      // The provider's own pages have no icon, and import a font from the web.
      await tab.page.route(
        ({ hostname }) => hostname !== '127.0.0.1',
        (route) => route.abort(),
      );
      tab.expectRefusals(/status of 401|favicon\.ico|fonts\.googleapis\.com/);
    });
    afterEach(async () => {
      expect(tab.takeComplaints()).toEqual([]);
      await tab.page.close();
    });

    async function signIn(name: string, view: string) {
      const { page } = tab;
      await page.goto(`${url}/console/${view}`);
      await tab.button('Use single sign-on').click();
      await page.locator('[name=login]').fill(name);
      await page.locator('[name=password]').fill('any');
      await page.keyboard.press('Enter');
      await tab.button('Continue').click();
      await shows(page.getByRole('banner'), name);
      expect(page.url()).toBe(`${url}/console/${view}`);
    }

    test('an admin comes back to the view that they wanted, works there, and signs out', async () => {
      const { page } = tab;
      await signIn('admin', 'new-flow?example=hello');
      await shows(tab.panel('Source'), 'No problems');
      await shows(tab.panel('Diagram'), 'Console.Print');
      await tab.button('Save').click();
      await page.waitForURL(`${url}/console/flows/hello`);
      await page.reload();
      await tab.link('Activity').click();
      await shows(page.getByRole('row').filter({ hasText: 'flow.upload' }), 'admin', 'hello');
      expect(await tab.link('API reference').getAttribute('href')).toBe('/catchflow/swagger');

      await tab.button('Sign out').click();
      await tab.button('Use single sign-on').waitFor();
      expect(await tab.barriers()).toEqual([]);
    });

    test('the policy decides what a viewer is offered', async () => {
      await signIn('viewer', 'datastore');
      await shows(tab.page.getByRole('main'), 'No items yet');
      expect(await tab.button('Upload').count()).toBe(0);
    });

    test('a sign-in that is called off, or that began elsewhere, says so', async () => {
      const { page } = tab;
      await page.goto(`${url}/console`);
      await tab.button('Use single sign-on').click();
      await page.getByRole('link', { name: 'Cancel' }).click();
      await shows(page.getByRole('alert'), 'The issuer refused', 'aborted');
      await page.goto(`${url}/console/signed-in?code=a&state=b`);
      await shows(page.getByRole('alert'), 'did not begin in this tab');
      expect(page.url()).toBe(`${url}/console`);
    });

    test('reached past the proxy, it adds the path to its address', async () => {
      const { origin } = new URL(server.url);
      const direct = await openTab(browser, origin);
      await direct.page.goto('/console/runs?status=failed');
      await direct.button('Use single sign-on').waitFor();
      expect(direct.page.url()).toBe(`${origin}/catchflow/console/runs?status=failed`);
    });
  });
});
