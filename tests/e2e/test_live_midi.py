"""MIDI ports and a real SID, through a real JACK server."""
import os
import pty

from jack import JackClient, JackServer
from sound import SshServer
from support import EXAMPLES, Case, wait_for
from terminal import Terminal

SID_SONG = EXAMPLES / "sid.ctq"
# The register behind each of an ASID message's 28 places, from the protocol's description.
ASID_REGISTERS = [0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 12, 13, 14, 15, 16, 17, 19, 20, 21, 22, 23, 24,
                  4, 11, 18, 4, 11, 18]
STOP = b"\xf0\x2d\x4d\xf7"
CLEAR = b"\xf0\x2d\x4e\x7f\x7f\x7f\x0f" + bytes(4 + 25) + b"\xf7"  # how each song starts


def asid_writes(message):
    """The (register, value) pairs in a message for the first SID."""
    assert message[:2] == b"\xf0\x2d" and message[-1] == 0xf7 and max(message[1:-1]) < 0x80, message
    if message[2] != 0x4e:
        return []
    places = [place for place in range(28) if message[3 + place // 7] >> place % 7 & 1]
    return [(ASID_REGISTERS[place], low | (message[7 + place // 7] >> place % 7 & 1) << 7)
            for place, low in zip(places, message[11:-1], strict=True)]


def changes(writes):
    """For each register, the values that it goes through."""
    values = {register: [0] for register in range(25)}
    for register, value in writes:
        if value != values[register][-1]:
            values[register].append(value)
    return values


class Ports(Case):
    def setUp(self):
        super().setUp()
        self.jack = JackServer(self)

    def test_a_port_is_listed_chosen_by_name_and_found_again(self):
        keys = JackClient(self.jack, "Keys")
        listed = self.chiptrq("devices")
        self.assertIn("midi\tKeys:out\t", listed.stdout)
        self.assertIn("asid\tKeys:in\t", listed.stdout)
        self.assertNotRegex(listed.stderr, "ALSA|Midi|[Jj]ack")
        said = self.chiptrq("--audio", "none", "--midi", "organ", status=1).stderr
        self.assertRegex(said, r"\Achiptrq: organ: no such MIDI port.*chiptrq devices.*\n\Z")

        term = Terminal(self, "--audio", "none")
        term.see("CHIPTRQ")
        term.command("midi")
        term.see("Keys:out")
        term.keys("Enter")
        term.see("Listening to MIDI")
        keys.send([0x90, 66, 127], [0x80, 66, 0])
        term.see("F#4")
        keys.close()
        wait_for(lambda: "chiptrq:in" not in self.jack.ports(), "the port to be given up")
        keys = JackClient(self.jack, "Keys")
        wait_for(lambda: "   chiptrq:in" in self.jack.ports(), "the port to be found again")
        keys.send([0x90, 68, 127], [0x80, 68, 0])
        self.assertNotRegex(term.see("G#4"), "ALSA|Midi|[Jj]ack")
        term.quit()

    def test_a_daw_connects_to_our_own_port_and_drives_the_song(self):
        daw = JackClient(self.jack, "daw")
        term = Terminal(self, "--audio", "none", "--midi", "virtual", "--sync", EXAMPLES / "2a03.ctq")
        term.see("CHIPTRQ")
        self.jack.run("jack_connect", "daw:out", "chiptrq:in")
        daw.send([0xfa], *[[0xf8]] * (6 * 3 + 1))
        term.see("▶ 00:03")
        daw.send([0xfc], [0xf2, 9, 0], [0xfb], [0xf8])
        term.see("▶ 00:09")
        term.quit()


class SerialLine(Case):
    def test_bytes_that_a_terminal_would_take_for_itself_arrive(self):
        far_end, line = pty.openpty()
        self.addCleanup(os.close, far_end)
        self.addCleanup(os.close, line)
        term = Terminal(self, "--audio", "none", "--midi", os.ttyname(line))
        term.see("CHIPTRQ")
        os.write(far_end, bytes([0x90, 66, 0x7f, 66, 0, 68, 0x13, 68, 0]))  # erase, and stop output
        term.see("F#4")
        term.see("G#4")
        term.quit()


class RealSid(Case):
    FRAMES = 60

    def setUp(self):
        super().setUp()
        self.jack = JackServer(self)
        self.sid = JackClient(self.jack, "SidStation")

    def assert_gets_the_trace(self, song):
        lines = map(str.split, self.chiptrq("trace", song, "--frames", self.FRAMES).stdout.splitlines())
        wanted = changes((int(line[2], 16), int(line[3], 16)) for line in lines if "sid" in line[1])
        self.assertGreater(sum(map(len, wanted.values())), 100)

        def differences():
            messages = [message for _, message in list(self.sid.received)]
            cleared = [i for i, message in enumerate(messages) if message == CLEAR]
            messages = messages[cleared[-1]:] if cleared else []
            # A stall on a busy machine silences the chip, with the one message before a STOP.
            got = changes(write for message, after in zip(messages, messages[1:]) if after != STOP
                          for write in asid_writes(message))
            return {register: got[register] for register, values in wanted.items()
                    if got[register][:len(values)] != values}
        wait_for(lambda: not differences(), lambda: f"the trace, not {differences()}")

    def test_play_sends_the_trace_in_time_and_leaves_the_chip_silent(self):
        self.chiptrq("play", SID_SONG, "--seconds", 1.5, "--audio", "asid:sidsta")
        self.assert_gets_the_trace(SID_SONG)
        wait_for(lambda: self.sid.received[-1][1] == STOP, "the stop")
        self.assertEqual(changes(write for _, message in self.sid.received
                                 for write in asid_writes(message))[24][-1] & 15, 0)
        times = [seconds for seconds, _ in self.sid.received]
        self.assertGreater(len({round(seconds * 10) for seconds in times}), 8, "they came in bursts")
        self.assertIn("chiptrq devices", self.chiptrq("play", SID_SONG, "--audio", "asid:c64", status=1).stderr)

    def test_the_editor_on_a_host_plays_the_sid_at_the_desk(self):
        host = SshServer(self)
        term = Terminal(self, *host.login("--audio", "asid:SidStation:in", EXAMPLES / "four-chips.ctq"))
        term.see("CHIPTRQ")
        wait_for(lambda: self.sid.received and self.sid.received[-1][1] == STOP, "the editor to be idle")
        self.sid.received.clear()
        term.keys("Space")
        self.assert_gets_the_trace(EXAMPLES / "four-chips.ctq")
        term.quit()

    def test_the_editor_outlives_the_jack_server(self):
        term = Terminal(self, "--audio", "asid:SidStation", SID_SONG)
        term.see("CHIPTRQ")
        term.keys("Space")
        wait_for(lambda: len(self.sid.received) > 20, "the song")
        self.jack.stop()
        term.see("has gone")
        term.quit()
