"""Writes FamiTracker modules and instruments for tests, from the format's published description."""
import dataclasses
import struct

VRC6, MMC5 = 1, 8
NOTES = "C- C# D- D# E- F- F# G- G# A- A# B-".split()
EFFECTS = dict(zip("FBDCE3?HI047PGZ12VYQRASXM???W???LOT??????=KN", range(1, 99)))
VOLUME, ARPEGGIO, PITCH, HIGH_PITCH, DUTY = range(5)


def ints(*values):
    return struct.pack(f"<{len(values)}i", *values)


def counted(data):
    return ints(len(data)) + data


@dataclasses.dataclass
class Sequence:
    values: list
    loop: int = -1
    release: int = -1
    mode: int = 0

    def data(self):
        return bytes(value & 255 for value in self.values)


@dataclasses.dataclass
class Instrument:
    sequences: dict = dataclasses.field(default_factory=dict)  # by kind
    keys: dict = dataclasses.field(default_factory=dict)  # note: (sample, rate, level)
    chip: int = 1  # 2 for the VRC6
    name: bytes = b"sound"

    def fti(self, samples=()):
        data = b"FTI2.4" + bytes([self.chip]) + counted(self.name) + b"\5"
        for sequence in map(self.sequences.get, range(5)):
            data += b"\1" + ints(len(sequence.values), sequence.loop, sequence.release,
                                 sequence.mode) + sequence.data() if sequence else b"\0"
        if self.chip == 1:
            data += ints(len(self.keys))
            for note, (sample, rate, level) in self.keys.items():
                data += bytes([note, sample + 1, rate, level & 255])
            data += ints(len(samples))
            for number, sample in enumerate(samples):
                data += ints(number) + counted(b"drum") + counted(sample)
        return data


@dataclasses.dataclass
class Song:
    patterns: dict  # (track, number): {row: "C-4 00 F 047"}, with FamiTracker's octaves
    order: list = (0,)  # each step plays this pattern on every track
    rows: int = 32
    speed: int = 6
    tempo: int = 150
    groove: bool = False
    name: bytes = b"song"


def cell(text, version):
    note, instrument, volume, *effects = text.split() + ["..", "."][len(text.split()) - 1:]
    if note[:2] in NOTES:
        data = [NOTES.index(note[:2]) + 1, int(note[2])]
    else:
        data = [15, int(note[2])] if note[0] == "^" else [{"...": 0, "===": 13, "---": 14}[note], 0]
    data.append({"..": 64, "&&": 255}.get(instrument) or int(instrument, 16))
    data.append(16 if volume == "." else int(volume, 16))
    for effect in effects:
        data += [EFFECTS[effect[0]], int(effect[1:], 16)]
    return bytes(data) + bytes((4 - len(effects)) * (1 if version >= 6 else 2))


@dataclasses.dataclass
class Module:
    songs: list
    instruments: list = dataclasses.field(default_factory=lambda: [Instrument()])
    samples: list = ()
    grooves: list = ()
    chips: int = 0
    pal: bool = False
    rate: int = 0
    old_vibrato: bool = False
    first_tempo: int = 32
    info: tuple = (b"title", b"author", b"")
    versions: dict = dataclasses.field(default_factory=dict)  # of blocks, where not 0.4.6's
    more_blocks: list = ()  # (name, version, bytes)
    mark: bytes = b"FamiTracker Module"
    version: int = 0x440

    def tracks(self):
        return [0, 1, 2, 3, 4] + [5, 6, 7] * (self.chips & VRC6) + [8, 9] * bool(self.chips & MMC5)

    def parameters(self, version):
        data = bytes([self.chips]) + ints(len(self.tracks()), self.pal)
        if version >= 7:
            return data + ints(bool(self.rate), 1000000 // (self.rate or 60), not self.old_vibrato, 1,
                               self.first_tempo) + bytes(2 * (version >= 8))
        return data + ints(self.rate, not self.old_vibrato, 4, 16, self.first_tempo)[
            :{2: 4, 3: 8, 4: 16, 5: 16, 6: 20}[version]]

    def header(self, version):
        data = bytes([len(self.songs) - 1]) + b"".join(song.name + b"\0" for song in self.songs)
        data += b"".join(bytes([track] + [3] * len(self.songs)) for track in self.tracks())
        return data + b"\4\x10" * len(self.songs) * (version >= 4)

    def instrument_list(self, version):
        data = ints(len(self.instruments))
        for number, instrument in enumerate(self.instruments):
            data += ints(number) + bytes([instrument.chip]) + ints(5)
            for sequence in map(instrument.sequences.get, range(5)):
                data += bytes([bool(sequence), self.number_of(sequence, instrument.chip)])
            keys = {note: bytes([sample + 1, rate, level & 255])
                    for note, (sample, rate, level) in instrument.keys.items()}
            if instrument.chip == 1 and version >= 7:
                data += ints(len(keys)) + b"".join(bytes([note]) + key for note, key in keys.items())
            elif instrument.chip == 1:
                data += b"".join(keys.get(note, b"\0\0\xff")[:2 + (version >= 6)] for note in range(96))
            data += counted(instrument.name)
        return data

    def number_of(self, sequence, chip):
        """That of the first instrument that has this very sequence."""
        return next((number for number, instrument in enumerate(self.instruments)
                     if instrument.chip == chip and any(s is sequence for s in instrument.sequences.values())), 0)

    def sequence_list(self, version, chip):
        used = {(self.number_of(sequence, chip), kind): sequence
                for instrument in self.instruments if instrument.chip == chip
                for kind, sequence in instrument.sequences.items()}
        data = ints(len(used))
        for (number, kind), sequence in used.items():
            data += ints(number, kind) + bytes([len(sequence.values)]) + ints(sequence.loop)
            data += ints(sequence.release, sequence.mode) * (version == 4) + sequence.data()
        later = {5: [(number, kind) for number in range(128) for kind in range(5)], 6: used}
        for key in later.get(version, ()):
            sequence = used.get(key, Sequence([]))
            data += ints(sequence.release, sequence.mode)
        return data

    def orders(self, _):
        return b"".join(ints(len(song.order), song.speed, song.tempo, song.rows) +
                        bytes(pattern for pattern in song.order for _ in self.tracks())
                        for song in self.songs)

    def pattern_list(self, version):
        return b"".join(ints(index, track, number, len(rows)) +
                        b"".join((bytes([row]) if version >= 6 else ints(row)) + cell(text, version)
                                 for row, text in rows.items())
                        for index, song in enumerate(self.songs)
                        for (track, number), rows in song.patterns.items())

    def blocks(self):
        samples = bytes([len(self.samples)]) + b"".join(
            bytes([number]) + counted(b"drum") + counted(sample) for number, sample in enumerate(self.samples))
        grooves = bytes([len(self.grooves)]) + b"".join(
            bytes([number, len(groove), *groove]) for number, groove in enumerate(self.grooves))
        grooves += bytes([len(self.songs)] + [song.groove for song in self.songs])
        makers = [("PARAMS", 6, self.parameters),
                  ("INFO", 1, lambda _: b"".join(text.ljust(32, b"\0") for text in self.info)),
                  ("HEADER", 3, self.header), ("INSTRUMENTS", 6, self.instrument_list),
                  ("SEQUENCES", 6, lambda version: self.sequence_list(version, 1)),
                  ("FRAMES", 3, self.orders), ("PATTERNS", 5, self.pattern_list),
                  ("DPCM SAMPLES", 1, lambda _: samples),
                  ("SEQUENCES_VRC6", 6, lambda version: self.sequence_list(version, 2)),
                  ("GROOVES", 1, lambda _: grooves)]
        blocks = [(name, self.versions.get(name, usual), make) for name, usual, make in makers]
        return [(name, version, make(version)) for name, version, make in blocks] + list(self.more_blocks)

    def data(self, blocks=None):
        return self.mark + ints(self.version) + b"".join(
            name.encode().ljust(16, b"\0") + ints(version) + counted(body)
            for name, version, body in blocks or self.blocks()) + b"END"
