import PostalMime, { type Address, type Attachment, type Email } from 'postal-mime';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' };

/** The payload of `Received`. If `truncated`, the source is only the mail's beginning. */
export async function readMail(source: Buffer, truncated: boolean): Promise<object> {
  const mail = await PostalMime.parse(source, { attachmentEncoding: 'base64' });
  const [from] = mailboxesOf(mail.from && [mail.from]);
  const automatic = mail.headers.find(({ key }) => key === 'auto-submitted')?.value ?? 'no';
  return {
    from: from?.address ?? '',
    fromName: from?.name ?? '',
    to: mailboxesOf(mail.to).map(({ address }) => address),
    cc: mailboxesOf(mail.cc).map(({ address }) => address),
    subject: mail.subject ?? '',
    text: textOf(mail).trim(),
    html: mail.html ?? null,
    messageId: idIn(mail.messageId),
    // Some programs answer with References alone, whose last id is that of the mail answered.
    inReplyTo: idIn(mail.inReplyTo) ?? mail.references?.match(/<[^<>]+>/g)?.at(-1) ?? null,
    automatic: !/^no\b/i.test(automatic),
    attachments: mail.attachments.map((attachment) => attachmentOf(attachment, truncated)),
    truncated,
  };
}

function mailboxesOf(addresses: Address[] = []): { name: string; address: string }[] {
  return addresses.flatMap((address) => address.group ?? address);
}

/** The header may have a comment beside the id. */
function idIn(header: string | undefined): string | null {
  return header?.match(/<[^<>]+>/)?.[0] ?? (header?.trim() || null);
}

/** Phones often send HTML alone. */
function textOf({ text, html = '' }: Email): string {
  if (text !== undefined) return text;
  return html
    .replace(/<(head|style|script)\b[^]*?(<\/\1>|$)/gi, '')
    .replace(/\s+/g, ' ')
    .replace(/<(br|\/?(p|div|li|tr|blockquote|h\d))\b[^<>]*>/gi, '\n')
    .replace(/<[^<>]*>/g, '')
    .replace(/&#(\d{1,6}|x[\da-fA-F]{1,5});|&(?:amp|lt|gt|quot|apos|nbsp);/g, (entity, code?: string) =>
      code
        ? String.fromCodePoint(Number(code.replace('x', '0x')))
        : (ENTITIES[entity.slice(1, -1)] ?? entity),
    )
    .replace(/ ?\n\s*/g, '\n');
}

/** In the shape that `Send` takes, so that a flow can pass it on. */
function attachmentOf({ filename, mimeType, content }: Attachment, truncated: boolean): object {
  const described = { filename: filename ?? '', contentType: mimeType };
  return truncated ? described : { ...described, content, contentEncoding: 'base64' };
}
