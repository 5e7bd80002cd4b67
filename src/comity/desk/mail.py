"""Alerts by SMTP."""

from __future__ import annotations

import re
import smtplib
import ssl
from dataclasses import dataclass, field
from email.message import EmailMessage
from email.utils import formatdate, getaddresses
from urllib.parse import SplitResult, unquote, urlsplit

from comity.desk.notice import AlertError, Notice

_PORTS = {"smtp": 587, "smtps": 465}
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")
_TIMEOUT = 30


@dataclass(frozen=True)
class Mail:
    url: str = field(repr=False)
    recipients: str
    sender: str

    def send(self, notice: Notice) -> None:
        server, message = self._server(), self._message(notice)
        try:
            with _connect(server, _domain(message["From"])) as smtp:
                if server.username:
                    smtp.login(unquote(server.username), unquote(server.password or ""))
                smtp.send_message(message)
        except smtplib.SMTPResponseException as error:
            raise AlertError(f"COMITY_SMTP_URL: the server answered {error.smtp_code}") from None
        except (OSError, UnicodeError) as error:
            raise AlertError(f"COMITY_SMTP_URL: cannot send ({type(error).__name__})") from None

    def _server(self) -> SplitResult:
        try:
            server = urlsplit(self.url)
            if server.scheme in _PORTS and server.hostname and server.port != 0:
                return server
        except ValueError:
            pass
        raise AlertError(
            "COMITY_SMTP_URL should look like smtp://USER:PASSWORD@HOST:587, "
            "with any / # ? or @ in the password percent-encoded"
        )

    def _message(self, notice: Notice) -> EmailMessage:
        recipients = _addresses(self.recipients, "COMITY_EMAIL_TO")
        sender = _addresses(self.sender, "COMITY_EMAIL_FROM")[0] if self.sender else recipients[0]
        message = EmailMessage()
        message["From"] = sender
        message["To"] = ", ".join(recipients)
        # A mail library decodes `=?...?=`, which could bring a line break back into the header.
        message["Subject"] = notice.subject.replace("=?", "= ?")
        message["Date"] = formatdate(usegmt=True)
        message["Message-ID"] = f"<{notice.key}@comity.invalid>"
        message["Auto-Submitted"] = "auto-generated"
        message.set_content(f"{notice.url}\n\n{notice.body}".strip(), cte="quoted-printable")
        return message


def _addresses(text: str, variable: str) -> list[str]:
    pieces = [piece for piece in re.split(r"[,;\r\n]", text) if piece.strip()]
    found = [address for _, address in getaddresses(pieces)]
    if not found or not all(re.fullmatch(r"[^@\s]+@[^@\s]+", address) for address in found):
        raise AlertError(f"{variable} should be an e-mail address, or several with commas between")
    return found


def _domain(sender: str) -> str:
    """The name to greet the server with. Relays refuse `localhost`, and a runner has no other."""
    return sender.rpartition("@")[2].encode("idna").decode()


def _connect(server: SplitResult, domain: str) -> smtplib.SMTP:
    """The password and the alert leave this machine only over verified TLS."""
    host, port = server.hostname or "", server.port or _PORTS[server.scheme]
    if server.scheme == "smtps":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(host, port, domain, timeout=_TIMEOUT, context=context)
    smtp = smtplib.SMTP(host, port, domain, _TIMEOUT)
    try:
        smtp.ehlo()
        if smtp.has_extn("starttls"):
            smtp.starttls(context=ssl.create_default_context())
        elif host not in _THIS_MACHINE:
            raise AlertError("COMITY_SMTP_URL: the server offers no STARTTLS; try smtps://")
    except BaseException:
        smtp.close()
        raise
    return smtp
