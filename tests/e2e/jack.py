"""A JACK server of the test's own, with no hardware, and a client that sends and records MIDI."""
import ctypes
import ctypes.util
import queue
import subprocess
import sys
import time

from sound import finish, in_background, need, start
from support import wait_for

MIDI = b"8 bit raw midi"
INPUT, OUTPUT, NO_START_SERVER = 1, 2, 1


class JackServer:
    """Its name is in the test's environment from now on."""

    def __init__(self, case):
        self.case = case
        # JACK has room for eight servers' names, and frees a dead one's only when it is used again.
        case.env.update(JACK_DEFAULT_SERVER=f"chiptrq-{type(case).__name__}", JACK_NO_START_SERVER="1",
                        JACK_NO_AUDIO_RESERVATION="1")
        self.start()

    def start(self):
        # With -S it waits for a client that is late, so that a busy machine loses no message.
        self.process = start(self.case, [need("jackd"), "-n", self.case.env["JACK_DEFAULT_SERVER"], "-S",
                                         "-t", 5000, "-r", "-d", "dummy", "-p", 256],
                             stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_for(lambda: "system:" in self.ports(), "jackd")

    def stop(self):
        finish(self.process)

    def run(self, *words):
        return subprocess.run([need(words[0]), *words[1:]], env=self.case.env, capture_output=True,
                              text=True, check=False).stdout

    def ports(self):
        """Each port on a line, and after it those that it is connected to, indented."""
        return self.run("jack_lsp", "-c")


class JackClient:
    """Has the ports NAME:in and NAME:out. `received` is a list of (seconds, message)."""

    def __init__(self, server, name):
        self.received = []
        self.process = start(server.case, [sys.executable, "-B", __file__, name], stdin=subprocess.PIPE,
                             stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.process.stdout.readline()
        self.reader = in_background(self._read)
        server.case.addCleanup(self.close)

    def _read(self):
        for line in self.process.stdout:
            seconds, message = line.split()
            self.received.append((float(seconds), bytes.fromhex(message)))

    def send(self, *messages):
        print(*(bytes(message).hex() for message in messages), file=self.process.stdin, flush=True)

    def close(self):
        self.process.stdin.close()
        self.reader.join(10)


def run_client(name):
    """Sends the messages on standard input, and prints those that arrive."""
    class Event(ctypes.Structure):
        _fields_ = [("time", ctypes.c_uint32), ("size", ctypes.c_size_t), ("bytes", ctypes.c_void_p)]

    jack = ctypes.CDLL(ctypes.util.find_library("jack"))

    def pointer(function, *arguments):
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    client = pointer(jack.jack_client_open, name.encode(), NO_START_SERVER, None)
    ports = [pointer(jack.jack_port_register, client, port, MIDI, ctypes.c_ulong(way), ctypes.c_ulong(0))
             for port, way in ((b"in", INPUT), (b"out", OUTPUT))]
    waiting = queue.SimpleQueue()

    @ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_uint32, ctypes.c_void_p)
    def process(frames, _):
        arrived, leaving = (pointer(jack.jack_port_get_buffer, port, frames) for port in ports)
        event = Event()
        for i in range(jack.jack_midi_get_event_count(arrived)):
            jack.jack_midi_event_get(ctypes.byref(event), arrived, i)
            print(time.monotonic(), ctypes.string_at(event.bytes, event.size).hex(), flush=True)
        jack.jack_midi_clear_buffer(leaving)
        while not waiting.empty():
            message = waiting.get()
            jack.jack_midi_event_write(leaving, 0, message, ctypes.c_size_t(len(message)))
        return 0

    jack.jack_set_process_callback(client, process, None)
    jack.jack_activate(client)
    print("ready", flush=True)
    for line in sys.stdin:
        for message in line.split():
            waiting.put(bytes.fromhex(message))
    jack.jack_client_close(client)


if __name__ == "__main__":
    run_client(sys.argv[1])
