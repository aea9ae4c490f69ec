packs:
  Mail:
    type: mail
    from: Flows <flows@example.com>
    smtp: { host: mail.example.com, user: flows, password: { secret: MAIL_PASSWORD } }
    imap: { host: mail.example.com, user: flows, password: { secret: MAIL_PASSWORD } }
