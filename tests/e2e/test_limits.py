"""Each stated limit, tried on the optimised build under a cap on memory and on processor time."""
import gzip
import json
import os
import pathlib
import re
import resource
import signal
import struct
import subprocess
import zipfile

import ftm
from support import EXAMPLES, ROOT, Case
from test_goattracker import notes, sng
from test_titles import nsfe

OPTIMISED = ROOT / "build/chiptrq"  # the sanitizers reserve terabytes
MIB = 1 << 20
LIMIT = 64 * MIB
TOO_LARGE = "limit of 64 MiB"
INIT = 0x1000
RETURN, SPIN = b"\x60", b"\x18\x90\xfe"


def psid(init, play, songs=1):
    head = struct.pack(">4s7HI96s", b"PSID", 2, 0x7c, INIT, INIT, INIT + len(init), songs, 1, 0, b"")
    return head + bytes(6) + init + play


def nsf(init, play):
    head = struct.pack("<5s3B3H96sH8sH", b"NESM\x1a", 1, 1, 1, 0x8000, 0x8000, 0x8000 + len(init), b"",
                       16639, b"", 19997)
    return head + bytes(6) + init + play


def vgm(commands, loop=False, clock=1789772):
    head = bytearray(0x100)
    struct.pack_into("<4sII", head, 0, b"Vgm ", 0xfd + len(commands), 0x161)
    struct.pack_into("<II", head, 0x18, 0xffffffff, 0x100 - 0x1c if loop else 0)
    struct.pack_into("<I", head, 0x34, 0x100 - 0x34)
    struct.pack_into("<I", head, 0x84, clock)
    return bytes(head) + commands + b"\x66"


def ctq(*lines, version=1):
    return "\n".join((f"chiptrq {version}", *lines, "end\n")).encode()


def long_song(tracks, settings=""):
    """Hours: each of its steps is played 256 times."""
    return [f"song {settings}", "order", *(f"{step:02X} | {'00 ' * tracks}| RFF" for step in range(64))]


class Capped(Case):
    def setUp(self):
        super().setUp()
        if not OPTIMISED.exists():
            self.skipTest("build/chiptrq is not built")

    def start(self, *arguments, mib=32, seconds=10, file_size=resource.RLIM_INFINITY, **options):
        def cap():
            resource.setrlimit(resource.RLIMIT_DATA, (mib * MIB,) * 2)
            resource.setrlimit(resource.RLIMIT_CPU, (seconds,) * 2)
            resource.setrlimit(resource.RLIMIT_FSIZE, (file_size,) * 2)
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, **options}
        process = subprocess.Popen([OPTIMISED, *map(str, arguments)], cwd=self.dir, env=self.env,
                                   stderr=subprocess.PIPE, preexec_fn=cap, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def capped(self, *arguments, status=0, **options):
        process = self.start(*arguments, **options)
        out, errors = process.communicate(timeout=300)
        self.assertEqual(process.returncode, status, errors)
        return out, errors.decode()

    def refused(self, cause, *arguments, **options):
        self.assertRegex(self.capped(*arguments, status=1, **options)[1], rf"\Achiptrq: .*{cause}.*\n\Z")

    def write(self, data, name="song"):
        (self.dir / name).write_bytes(data)
        return name

    def songs(self, data, **options):
        return json.loads(self.capped("info", "--json", self.write(data), **options)[0])["songs"]


class Sizes(Capped):
    def test_a_file_of_64_mib_loads_and_one_byte_more_is_refused_unread(self):
        name = self.write(vgm(b"\x62"))
        os.truncate(self.dir / name, LIMIT)
        self.capped("info", name, mib=200)
        for size in (LIMIT + 1, 1 << 40):
            os.truncate(self.dir / name, size)
            self.refused(TOO_LARGE, "info", name)
            self.refused(TOO_LARGE, "render", name, "-o", "out.wav")

    def test_endless_input_is_refused(self):
        with open("/dev/zero", "rb") as zeros:
            self.refused(TOO_LARGE, "info", "-", stdin=zeros, mib=100)
        self.refused(TOO_LARGE, "info", "/dev/zero", mib=100)
        self.refused(TOO_LARGE, "info", EXAMPLES / "2a03.ctq", "--dpcm", "/dev/zero", mib=100)

    def test_bombs_are_refused_before_they_take_memory(self):
        gigabytes = gzip.compress(bytes(MIB)) * 4096
        with zipfile.ZipFile(self.dir / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("song", bytes(LIMIT + 1))
        honest = (self.dir / "bomb.zip").read_bytes()
        lying = honest.replace(struct.pack("<I", LIMIT + 1), struct.pack("<I", 100))
        for name, data in (("gzip", gigabytes), ("nested", gzip.compress(gigabytes)), ("zip", honest),
                           ("lying zip", lying)):
            with self.subTest(name):
                self.refused(TOO_LARGE, "info", self.write(data))

    def test_a_ctq_that_asks_for_too_much_is_refused_at_that_line(self):
        chip = "chip paula"
        for lines in ([chip, "rows FFFFFFF"], [chip] * 9, [f"{chip} clock 4000000000"],
                      [chip, "pattern L1 00 rows 401"], [chip, *["song"] * 33],
                      [chip, "song rate 1000000"], [chip, "song calls 200"],
                      [chip, "sample paula samples 01", "00" * 200000]):
            with self.subTest(lines[-1][:30]):
                self.refused(rf"line {len(lines) + 1}\b", "info", self.write(ctq(*lines)))

    def test_the_largest_module_fits_in_128_mib_and_says_so_with_less(self):
        largest = ctq(*["chip paula"] * 8, *(
            f"pattern {chip}:{voice} {number:02X} rows 400" for chip in range(1, 9)
            for voice in ("L1", "R1", "R2", "L2") for number in range(256)))
        self.songs(largest, mib=128)
        self.refused("memory", "info", self.write(largest))

    def test_a_comment_and_a_steps_name_are_held_up_to_their_limits(self):
        def song(comment, name):
            return ctq(*(f'comment "{line}"' for line in comment.split("\n")), "chip 2a03-std", "song",
                       "order", f'00 | 00 00 00 00 00 | ... "{name}"', version=2)
        comment = (("c" * 63 + "\n") * 256)[:16383]
        self.capped("convert", self.write(song(comment, "n" * 31)), "back.ctq")
        self.assertEqual(json.loads(self.capped("info", "--json", "back.ctq")[0])["comment"], comment)
        self.assertIn(f'"{"n" * 31}"', (self.dir / "back.ctq").read_text())
        self.refused(r"line 257\b", "info", self.write(song(comment + "c", "")))
        self.refused(r"line 6\b", "info", self.write(song("", "n" * 32)))

    def test_a_famitracker_module_is_not_believed(self):
        song = ftm.Song({(0, 0): {0: "C-4 00"}})
        module = ftm.Module([song])
        huge = ftm.ints(0x7fffffff)
        for block in ("INSTRUMENTS", "SEQUENCES", "FRAMES", "PATTERNS"):  # each starts with a count
            with self.subTest(block):
                blocks = [(name, version, huge + body[4:] if name == block else body)
                          for name, version, body in module.blocks()]
                self.refused("2147483647", "info", self.write(module.data(blocks)))
        self.refused("cut short", "info", self.write(module.data()[:42] + huge))
        self.assertIn("first 32 of 64", self.capped("info", self.write(ftm.Module([song] * 64).data()))[1])

    def test_a_goattracker_song_is_not_believed(self):
        data = bytearray(sng([[0, 0]] * 3, [notes(4)]))
        self.assertEqual(len(self.songs(data)), 1)
        self.refused("cut short", "info", self.write(data[:-8]))
        data[100] = 255
        self.refused("subtunes", "info", self.write(data))

    def test_an_nsfe_is_not_believed(self):
        data = nsfe(b"t" * MIB)
        self.assertLess(len(json.loads(self.capped("info", "--json", self.write(data))[0])["title"]), 96)
        self.refused("DATA", "info", self.write(data.replace(b"\1\0\0\0DATA", b"\xff\xff\xff\xffDATA")))

    def test_a_vgm_is_not_believed(self):
        huge_block = b"\x67\x66\xc2\xff\xff\xff\x7f"
        self.assertLess(self.songs(vgm(b"\x62" + huge_block))[0]["seconds"], 1)
        self.refused("clock", "info", self.write(vgm(b"\x62", clock=0x3fffffff)))
        timeless_loop = self.write(vgm(b"\xb4\x00\xbf", loop=True))
        self.assertIn("plays once", self.capped("render", timeless_loop, "--seconds", 5, "-o", "o.wav")[1])

    def test_a_save_that_cannot_be_written_leaves_the_old_file_and_no_other(self):
        self.write(b"old", "song.ctq")
        self.refused("cannot write", "convert", EXAMPLES / "2a03.ctq", "song.ctq", file_size=1000)
        self.assertEqual({path.name: path.read_bytes() for path in self.dir.iterdir()}, {"song.ctq": b"old"})


class Times(Capped):
    def test_a_song_with_no_end_renders_20_minutes_and_says_so(self):
        drone = b"\xa9\x0f\x8d\x15\x40\xa9\xbf\x8d\x00\x40\x8d\x02\x40\xa9\x01\x8d\x03\x40" + RETURN
        for kind, data in (("ctq", ctq("chip sn76489", *long_song(4))), ("nsf", nsf(drone, RETURN)),
                           ("vgm", vgm(b"\x61\xff\xff" * 100000))):
            with self.subTest(kind):
                _, said = self.capped("render", self.write(data), "--rate", 8000, "--mono", "-o", "o.wav")
                self.assertIn("20 minutes", said)
                self.assertAlmostEqual((self.dir / "o.wav").stat().st_size / 16000, 1200, delta=0.1)

    def test_a_routine_that_never_returns_ends_the_play_with_a_message(self):
        for number, data in enumerate((psid(RETURN, SPIN), nsf(SPIN, RETURN), nsf(RETURN, SPIN))):
            with self.subTest(number):
                self.refused("return", "render", self.write(data), "-o", "o.wav")
                self.refused("return", "play", "--audio", "none", "song", mib=64)
                self.assertEqual(os.listdir(self.dir), ["song"])

    def test_the_busiest_module_is_measured_in_bounded_time(self):
        songs = self.songs(ctq(*["chip sn76489"] * 8, *long_song(32, "calls 4 rate 1000")), mib=128)
        self.assertEqual(songs[0]["seconds"], 1200)

    def test_info_gives_up_on_256_songs_that_keep_the_6502_busy(self):
        # Most of a frame is spent counting, and the noise voice's output is the tune.
        init = b"\xa9\x0f\x8d\x18\xd4\xa9\x81\x8d\x12\xd4\x8d\x0f\xd4" + RETURN
        play = b"\xa0\x0e\xca\xd0\xfd\x88\xd0\xfa\xad\x1b\xd4\x8d\x04\xd4" + RETURN
        endings = [song["ending"] for song in self.songs(psid(init, play, songs=256), seconds=30)]
        self.assertEqual((len(endings), endings[0], endings[-1]), (256, "endless", "unmeasured"))

    def test_a_renders_memory_does_not_grow_with_its_length(self):
        if not os.path.exists("/proc/self/status"):
            self.skipTest("there is no /proc")
        process = self.start("render", EXAMPLES / "2a03.ctq", "--seconds", 1200, "--rate", 8000, "-o", "-")

        def peak_after(seconds):
            self.assertEqual(len(process.stdout.read(seconds * 32000)), seconds * 32000)
            status = pathlib.Path(f"/proc/{process.pid}/status").read_text()
            return int(re.search(r"VmHWM:\s*(\d+) kB", status)[1])
        early = peak_after(60)
        self.assertLess(peak_after(1100) - early, 256)
