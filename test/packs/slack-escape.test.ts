import { escapeMessage } from '../../src/packs/slack/escape';

test('escape_text covers blocks and attachments, but not the values of buttons', () => {
  const parts = (text: string, more = {}) => {
    const button = { type: 'button', text: { type: 'plain_text', text: 'Q&A' }, value: 'a<b' };
    const blocks = [
      { type: 'section', text: { type: 'mrkdwn', text, ...more }, accessory: button },
      { type: 'markdown', text },
    ];
    const attachment = {
      pretext: text,
      text,
      title_link: 'https://a/?b&c',
      fields: [{ title: text, value: text }],
    };
    return { blocks: JSON.stringify(blocks), attachments: JSON.stringify([{ ...attachment, blocks }]) };
  };
  const fields = new Map(Object.entries(parts('<!channel>')));
  escapeMessage(fields);
  expect(Object.fromEntries(fields)).toEqual(parts('&lt;!channel&gt;', { verbatim: true }));
});

test('blocks that cannot be read are not sent unescaped', () => {
  expect(() => escapeMessage(new Map([['blocks', "[{'text': '<!channel>'}]"]]))).toThrow('cannot be escaped');
});
