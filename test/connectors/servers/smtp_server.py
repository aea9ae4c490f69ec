"""An SMTP server that wants STARTTLS and a password, and delivers to a Maildir for each user."""

import mailbox
import os
import ssl
import sys
import threading

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

port, folder, cert, key, password = sys.argv[1:]


class Deliver:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("nobody@"):
            return "550 5.1.1 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        for address in envelope.rcpt_tos:
            user = os.path.basename(address.split("@")[0])
            mailbox.Maildir(os.path.join(folder, user)).add(envelope.content.replace(b"\r\n", b"\n"))
        return "250 OK"


def check(server, session, envelope, mechanism, login):
    return AuthResult(success=login.password.decode() == password, handled=False)


tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
tls.load_cert_chain(cert, key)
Controller(
    Deliver(),
    hostname="127.0.0.1",
    port=int(port),
    server_hostname="localhost",
    ready_timeout=60,
    tls_context=tls,
    require_starttls=True,
    authenticator=check,
    auth_required=True,
).start()
threading.Event().wait()
