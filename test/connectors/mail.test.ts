import { readFileSync } from 'node:fs';
import { ImapFlow } from 'imapflow';
import { createTransport } from 'nodemailer';
import { eventually } from '../support/eventually';
import { describeWithMail, startMail } from './servers/mail';
import { example, payloadsOf, type Served, serveWith, startRun } from './setup';

describeWithMail('a mail pack', () => {
  let served: Served;
  let mail: Awaited<ReturnType<typeof startMail>>;
  const login = (user: string) => ({
    host: '127.0.0.1',
    auth: { user, pass: mail.password },
    tls: { ca: readFileSync(mail.ca) },
  });
  const send = (input: object) => served.call('Mail', 'Send', input);
  const received = async (subject: string) =>
    (await payloadsOf(served.api, 'Mail', 'Received')).filter((each) => each.subject === subject);
  const untilReceived = (subject: string) => eventually(async () => (await received(subject))[0] ?? false);

  function sendAsAnn(message: object) {
    const envelope = { from: 'ann@example.com', to: 'flows@example.com' };
    return createTransport({ ...login('ann'), port: mail.smtp.port }).sendMail({
      ...envelope,
      envelope,
      ...message,
    });
  }

  async function inMailboxOf<Result>(user: string, work: (client: ImapFlow) => Promise<Result>) {
    const client = new ImapFlow({ ...login(user), port: mail.imapsPort, secure: true, logger: false });
    await client.connect();
    await client.mailboxOpen('INBOX');
    return work(client).finally(() => client.logout());
  }

  beforeAll(async () => {
    mail = await startMail();
    const account = {
      host: '127.0.0.1',
      user: 'flows',
      password: { secret: 'MAIL' },
      ca: mail.ca,
      tls: 'starttls',
    };
    const smtp = { ...account, port: mail.smtp.port };
    const imap = { ...account, port: mail.imapsPort, tls: 'implicit' };
    const sender = { type: 'mail', from: 'Flows <flows@example.com>' };
    served = await serveWith(
      {
        Mail: { ...sender, smtp, imap },
        Upgraded: { type: 'mail', imap: { ...account, user: 'other', port: mail.imap.port } },
        WrongSmtp: { ...sender, smtp: { ...smtp, password: 'guess' } },
        WrongImap: { type: 'mail', imap: { ...imap, password: 'guess' } },
        Untrusted: { ...sender, smtp: { ...smtp, ca: undefined } },
        WrongTls: { ...sender, smtp: { ...smtp, tls: 'implicit' } },
        NoMailbox: { type: 'mail', imap: { ...imap, mailbox: 'Absent' } },
      },
      { secrets: { MAIL: mail.password } },
    );
    await Promise.all(['Mail', 'Upgraded'].map(served.untilLive));
  });

  test('lets a flow ask by mail, and wakes it with the reply', async () => {
    await served.api.uploadFlow(example('approve-by-mail'));
    const id = await startRun(served.api, 'approve-by-mail', {
      approver: 'ann@example.com',
      what: 'a new laptop',
    });
    const { messageId, subject } = await eventually(() =>
      inMailboxOf('ann', async (client) => (await client.fetchAll('1', { envelope: true }))[0].envelope!),
    );
    expect(subject).toBe('Please approve: a new laptop');

    await sendAsAnn({ text: 'No', inReplyTo: '<another@example.com>' });
    await sendAsAnn({
      text: 'I am away',
      inReplyTo: messageId,
      headers: { 'Auto-Submitted': 'auto-replied' },
    });
    await sendAsAnn({ text: 'Yes, go ahead.\n\n> Reply with yes or no.', inReplyTo: messageId });
    expect(await served.api.runWithStatus(id, 'completed')).toMatchObject({ result: 'approved' });
  });

  test('sends and reads all the parts of a mail', async () => {
    const { payload } = await send({
      to: ['"Flows, Inc." <flows@example.com>'],
      cc: 'bob@example.com, nobody@example.com',
      subject: 'Grüße 👋',
      text: 'plain',
      html: '<b>rich</b>',
      attachments: [
        { filename: 'übersicht.csv', content: 'a,b' },
        { filename: 'bytes', content: '/wA=', contentEncoding: 'base64' },
      ],
      inReplyTo: '<first@example.com>',
    });
    expect(payload.rejected).toEqual(['nobody@example.com']);
    expect(await untilReceived('Grüße 👋')).toMatchObject({
      from: 'flows@example.com',
      fromName: 'Flows',
      to: ['flows@example.com'],
      cc: ['bob@example.com', 'nobody@example.com'],
      text: 'plain',
      html: expect.stringContaining('<b>rich</b>'),
      messageId: payload.messageId,
      inReplyTo: '<first@example.com>',
      automatic: true,
      attachments: [
        {
          filename: 'übersicht.csv',
          contentType: 'text/csv',
          content: btoa('a,b'),
          contentEncoding: 'base64',
        },
        { filename: 'bytes', content: '/wA=' },
      ],
    });
  });

  test('keeps values out of other headers', async () => {
    const to = 'flows@example.com';
    await send({ to: JSON.stringify([to]), subject: 'One\r\nCc: eve@example.com' });
    expect(await untilReceived('One Cc: eve@example.com')).toMatchObject({ to: [to], cc: [] });
    expect((await send({ to: `${to}\r\nBcc: eve@example.com` })).payload.error).toMatch(/input\.to/);
    expect((await send({ to: [`${to}, eve@example.com`] })).payload.error).toMatch(/not one mail address/);
    const attachments = [{ filename: 'a', content: '', path: 'report.txt' }];
    expect((await send({ to, attachments })).payload.error).toMatch(/files are not read/);
  });

  test('fails a mail that the server refuses', async () => {
    expect(await send({ to: 'nobody@example.com' })).toMatchObject({
      event: 'FATAL',
      payload: { error: expect.stringMatching(/No such user/), code: 550 },
    });
  });

  test('gives text for a mail in HTML alone, in an old charset', async () => {
    const headers =
      'Subject: Phone\r\nReferences: <a@x> <b@x>\r\nContent-Type: text/html; charset=iso-8859-1\r\nContent-Transfer-Encoding: quoted-printable';
    await sendAsAnn({ raw: `${headers}\r\n\r\n<style>p {}</style><p>J=E4 &amp; so&#33;</p><div>Ann</div>` });
    expect(await untilReceived('Phone')).toMatchObject({ text: 'Jä & so!\nAnn', inReplyTo: '<b@x>' });
  });

  test('passes on the text of a huge mail, without its attachments', async () => {
    await sendAsAnn({
      subject: 'Huge',
      text: 'See this',
      attachments: [{ filename: 'a.bin', content: Buffer.alloc(4 << 20) }],
    });
    const { text, truncated, attachments } = await untilReceived('Huge');
    expect([text, truncated, attachments]).toEqual([
      'See this',
      true,
      [{ filename: 'a.bin', contentType: 'application/octet-stream' }],
    ]);
  });

  test.each([
    ['WrongSmtp', /Check smtp\.user and smtp\.password/],
    ['WrongImap', /Check imap\.user and imap\.password/],
    ['Untrusted', /authority's file in smtp\.ca/],
    ['WrongTls', /Check that smtp\.tls/],
    ['NoMailbox', /no mailbox Absent/],
  ])('says why %s is down', (pack, reason) => served.untilDown(pack, reason));

  test('takes in what came while it was away, and nothing twice', async () => {
    await inMailboxOf('flows', async (client) => {
      await eventually(async () => expect(await client.search({ seen: false })).toEqual([]));
      // As if the pack had died between passing it on and marking it.
      await client.messageFlagsRemove({ subject: 'Phone' }, ['\\Seen']);
    });
    await mail.imap.kill();
    await served.untilDown('Mail', /IMAP server/);
    await sendAsAnn({ subject: 'Meanwhile' });
    await mail.imap.start();
    await untilReceived('Meanwhile');
    expect(await received('Phone')).toHaveLength(1);
  });

  test('takes mail in while only the SMTP server is away', async () => {
    await mail.smtp.stop();
    expect((await send({ to: 'ann@example.com' })).payload.error).toMatch(/SMTP server.*ECONNREFUSED/);
    await served.untilDown('Mail', /SMTP server/);
    await inMailboxOf('flows', (client) => client.append('INBOX', 'Subject: Still\r\n\r\nhere'));
    await untilReceived('Still');
  });
});
