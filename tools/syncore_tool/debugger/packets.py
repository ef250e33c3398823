"""The framing of GDB's remote protocol: $TEXT#CHECKSUM."""
from __future__ import annotations

import re
import socket

INTERRUPT = "\x03"  # sent bare, to stop a machine that is running
PACKET = re.compile(rb"\$([^#]*)#..|\x03", re.S)


class Disconnected(Exception):
    """The other end has gone."""


class Connection:
    """A local socket loses nothing, so checksums go unchecked and nothing is sent twice."""

    def __init__(self, peer: socket.socket, acknowledging: bool = False) -> None:
        self.socket = peer
        self.acknowledging = acknowledging
        self.received = b""

    def write(self, data: bytes) -> None:
        try:
            self.socket.sendall(data)
        except ConnectionError as error:
            raise Disconnected(self) from error

    def send(self, text: str) -> None:
        data = text.encode("latin-1")
        self.write(b"$%s#%02x" % (data, sum(data) % 256))

    def fill(self) -> None:
        try:
            data = self.socket.recv(1 << 16)
        except ConnectionError:
            data = b""
        if not data:
            raise Disconnected(self)
        self.received += data

    def has_packet(self) -> bool:
        return bool(PACKET.search(self.received))

    def take(self) -> str | None:
        """The next packet, or INTERRUPT, if one has arrived."""
        found = PACKET.search(self.received)
        if not found:
            return None
        self.received = self.received[found.end():]
        if found[1] is None:
            return INTERRUPT
        if self.acknowledging:
            self.write(b"+")
        return found[1].decode("latin-1")

    def receive(self) -> str:
        while (packet := self.take()) is None:
            self.fill()
        return packet

    def ask(self, text: str) -> str:
        self.send(text)
        return self.receive()
