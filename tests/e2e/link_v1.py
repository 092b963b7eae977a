"""Version 1 of the sound link, read as release 1.0.0 reads it. It shares no code with chiptrq."""
import collections
import io
import zlib

GREETING = b"chiptrq-link\1"
FRESH = 1  # a frame's flag: the chips have just been switched on


def number(body):
    value = shift = 0
    while (byte := body.read(1)[0]) & 0x80:
        value, shift = value | (byte & 0x7f) << shift, shift + 7
    return value | byte << shift


def signed(body):
    value = number(body)
    return value >> 1 ^ -(value & 1)


class Listener:
    """The end that has the speakers. Feed it all that follows the sender's greeting."""

    def __init__(self):
        self.chips = []
        self.memory = {}  # by chip and address; zeros are left out, since they need not be sent
        self.frames = []  # since the last fresh one
        self._registers = collections.Counter()
        self._unread = b""
        self._inflater, self._deflater = zlib.decompressobj(-15), zlib.compressobj(wbits=-15)

    def hello(self):
        """The bytes to send first: the greeting, and that there is a sound device."""
        return GREETING + self._message(b"D", b"\1")

    def feed(self, data):
        """Returns the bytes to send back. Unknown messages and appended fields are passed over."""
        self._unread += self._inflater.decompress(data)
        replies = b""
        while len(self._unread) >= (end := 4 + int.from_bytes(self._unread[1:4], "little")):
            kind, body, self._unread = self._unread[:1], self._unread[4:end], self._unread[end:]
            if kind == b"P":
                replies += self._message(b"E", body)
            elif reader := {b"R": self._read_rig, b"M": self._read_memory, b"F": self._read_frame}.get(kind):
                reader(io.BytesIO(body))
        return replies

    def _message(self, kind, body):
        return (self._deflater.compress(kind + len(body).to_bytes(3, "little") + body)
                + self._deflater.flush(zlib.Z_SYNC_FLUSH))

    def _read_rig(self, body):
        self.chips = [(body.read(body.read(1)[0]), number(body), *body.read(5))
                      for _ in range(body.read(1)[0])]

    def _read_memory(self, body):
        chip, start = body.read(1)[0], number(body)
        self.memory.update({(chip, start + i): byte for i, byte in enumerate(body.read()) if byte})

    def _read_frame(self, body):
        signed(body)  # how early it was sent
        if body.read(1)[0] & FRESH:
            self.frames = []
        gain, duration, muted = number(body), number(body), body.read(len(self.chips))
        writes = []
        for chip, register, delay in [(*body.read(2), number(body)) for _ in range(number(body))]:
            self._registers[chip, register] += signed(body)
            writes.append((chip, register, delay, self._registers[chip, register] % 65536))
        self.frames.append((gain, duration, muted, writes))
