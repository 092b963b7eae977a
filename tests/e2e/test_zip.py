"""Zips as archivers make them."""
import io
import struct
import zipfile
from unittest import mock

from support import EXAMPLES, Case

SONG = (EXAMPLES / "sn76489.ctq").read_bytes()


class Zip(Case):
    def info(self, files, status=0):
        out = io.BytesIO()
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in files.items():
                archive.writestr(name, data)
        (self.dir / "a.zip").write_bytes(out.getvalue())
        return self.chiptrq("info", "a.zip", status=status)

    def test_the_song_is_found_by_its_content_among_other_files(self):
        others = {"cover.png": b"\x89PNG\r\n\x1a\n" + bytes(2000), "read me": b"Enjoy", "site.url": b"[x]"}
        self.assertIn("sn76489", self.info({**others, "mod.song": SONG}).stdout.lower())
        self.assertIn("holds no song", self.info(others, status=1).stderr)
        self.assertIn("holds 2 files", self.info({**others, "a": SONG, "b": SONG}, status=1).stderr)

    def test_zip64_has_its_sizes_and_offsets_in_wider_fields(self):
        with mock.patch("zipfile.ZIP64_LIMIT", 10):
            self.assertIn("sn76489", self.info({"a.txt": bytes(99), "a.ctq": SONG}).stdout.lower())
        self.assertIn(struct.pack("<4B", 0x50, 0x4b, 6, 6), (self.dir / "a.zip").read_bytes())
