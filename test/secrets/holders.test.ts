import { openSite } from '../service/site';
import { describeOnBothDatabases } from '../support/postgres';

const ADDRESS = 'robot@example.com';
beforeAll(() => void (process.env.CATCHFLOW_SECRET_FROM = ADDRESS));
afterAll(() => {
  delete process.env.CATCHFLOW_SECRET_FROM;
});

describeOnBothDatabases('masking', (database) => {
  test('every gateway masks a secret for the pack that was handed it, and for no other', async () => {
    const first = await openSite(database);
    const second = await openSite(first.options);
    await first.store.packs.put({
      id: 'Inbox',
      name: 'Inbox',
      labels: [],
      commands: [],
      events: [],
      links: [],
    });
    await first.upload(
      `{ name: mail, do: [command: { packName: P, name: Send, input: "{{ secret('FROM') }}" }] }`,
    );
    const stored = async ({ service, store }: typeof first, packId: string) => {
      const { id } = await service.acceptEvent(packId, { name: 'Seen', payload: JSON.stringify(ADDRESS) });
      return [(await store.events.get(Number(id)))!.payload, (await service.explain(Number(id))).masked];
    };
    const plain = [`"${ADDRESS}"`, undefined];
    await first.service.startRun('mail', undefined);
    await first.work();
    expect(await stored(second, 'P')).toEqual(plain);

    await first.take();
    const restarted = await openSite(first.options);
    for (const site of [first, second, restarted]) {
      expect(await stored(site, 'P')).toEqual(['"[secret FROM]"', ['FROM']]);
      expect(await stored(site, 'Inbox')).toEqual(plain);
    }
  });
});
