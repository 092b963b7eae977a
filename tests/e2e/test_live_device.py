"""Live play through a real sound server, and without one."""
from sound import ONE_CHIP_SONG, SoundCase, SoundServer
from support import Case
from terminal import Terminal


class WithoutSound(Case):
    def setUp(self):
        super().setUp()
        (self.dir / "empty.conf").touch()
        self.env["ALSA_CONFIG_PATH"] = str(self.dir / "empty.conf")
        if "audio\t" in self.chiptrq("devices").stdout:
            self.skipTest("this machine has a sound card")

    def assert_names_the_ways_out(self, text):
        self.assertEqual(len(text.splitlines()), 1, text)
        for way in ("chiptrq ssh", "--audio web", "render"):
            self.assertIn(way, text)

    def test_play_and_devices_say_so_in_one_line(self):
        self.assert_names_the_ways_out(self.chiptrq("play", ONE_CHIP_SONG, status=1).stderr)
        self.assert_names_the_ways_out(self.chiptrq("devices").stderr)

    def test_the_editor_says_how_to_get_sound_and_follows_the_clock(self):
        term = Terminal(self, ONE_CHIP_SONG)
        term.see("chiptrq ssh")
        term.keys("Space")
        self.assertNotRegex(term.match(r"▶ \w\w:[1-9]\w").string, "ALSA|[Jj]ack|Expression")
        term.quit()


class WithoutLibraries(Case):
    def test_commands_that_make_no_sound_load_no_sound_library(self):
        self.env["LD_DEBUG"] = "files"
        self.assertIn("libportaudio", self.chiptrq("devices").stderr)
        for words in (["info"], ["trace", "--frames", 1], ["convert", "a.nsf"],
                      ["render", "-o", "a.wav", "--seconds", 0.1]):
            loaded = self.chiptrq(words[0], ONE_CHIP_SONG, *words[1:]).stderr
            self.assertNotRegex(loaded, "lib(portaudio|asound|jack|pulse|rtmidi|websockets|sndfile|samplerate|ogg)")


class WithSound(SoundCase):
    def test_play_is_the_render(self):
        server = SoundServer(self)
        self.assertIn("audio\tdefault\t44100 Hz\tdefault\n", self.chiptrq("devices").stdout)

        def play():
            done = self.chiptrq("play", ONE_CHIP_SONG, "--seconds", 1.5, "--audio", "PULS")
            self.assertNotRegex(done.stderr, "ALSA|[Jj]ack|Expression")
        self.assert_plays_as_rendered(server, ONE_CHIP_SONG, 1.5, play)
        self.assertIn("chiptrq devices",
                      self.chiptrq("play", ONE_CHIP_SONG, "--audio", "gramophone", status=1).stderr)

    def test_a_sound_server_is_played_at_its_own_rate(self):
        server = SoundServer(self, 48000)
        self.assertIn("audio\tdefault\t48000 Hz\tdefault\n", self.chiptrq("devices").stdout)
        self.assert_plays_as_rendered(server, ONE_CHIP_SONG, 0.5,
                                      lambda: self.chiptrq("play", ONE_CHIP_SONG, "--seconds", 0.6))

    def test_the_editor_outlives_the_sound_server_and_finds_it_again(self):
        server = SoundServer(self)
        term = Terminal(self, ONE_CHIP_SONG)
        term.see("CHIPTRQ")
        term.keys("Space")
        server.await_sound()
        server.stop()
        term.see("has gone")
        server.start()
        server.await_sound()
        self.assertNotRegex(term.screen(), "ALSA|[Jj]ack|Expression")
        term.command("audio none")
        server.await_silence()
        term.command("audio pulse")
        server.await_sound()
        term.quit()
