#include "src/live/midi/bridge.h"

#include "src/files/library.h"
#include "src/live/names.h"
#include "src/live/system.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#ifdef RTMIDI_LIBRARY

#include <rtmidi_c.h>

// clang-format off
#define RTMIDI_FUNCTIONS(X) \
    X(rtmidi_, get_compiled_api) X(rtmidi_, api_display_name) X(rtmidi_, in_create) \
    X(rtmidi_, in_free) X(rtmidi_, in_set_callback) X(rtmidi_, in_ignore_types) \
    X(rtmidi_, out_create) X(rtmidi_, out_free) X(rtmidi_, out_send_message) \
    X(rtmidi_, get_port_count) X(rtmidi_, get_port_name) X(rtmidi_, open_port) \
    X(rtmidi_, open_virtual_port)
// clang-format on

#define CHECK_EVERY (SECOND / 4)
#define LAST_MESSAGES (SECOND / 10) // need this long to leave, before the port is closed

enum { MOST_SYSTEMS = 8, NO_PORT = -1, LONGEST_MESSAGE = 256, SYSEX = 0xf0, SYSEX_END = 0xf7 };

typedef struct {
    struct {
        RTMIDI_FUNCTIONS(LIBRARY_POINTER)
    } rt;
    struct {
        void *(*client_open)(const char *name, int options, int *status, ...);
        void (*on_shutdown)(void *client, void (*ended)(void *), void *user);
        int (*client_close)(void *client);
    } jack;        // found through RtMidi
    void *watcher; // a JACK client, or NULL
    bool input;
    RtMidiPtr client; // of one of the systems, or NULL
    char name[CTQ_LINE_SIZE];
    uint8_t message[LONGEST_MESSAGE];
    int message_size;
} bridge;

static void leave_system(bridge *b) {
    if (b->client)
        (b->input ? b->rt.in_free : b->rt.out_free)(b->client);
    b->client = NULL;
}

static bool join_system(bridge *b, enum RtMidiApi system) {
    leave_system(b);
    b->client =
        b->input ? b->rt.in_create(system, "chiptrq", 1) : b->rt.out_create(system, "chiptrq");
    return b->client->ok;
}

// RtMidi does not say whether a JACK server is there, or when it ends. A client with no ports does.
static void end_at_once(void *unused) {
    (void)unused;
    _exit(1);
}

static bool watch_jack(bridge *b) {
    enum { NO_START_SERVER = 1 };
    static const char *const names[] = {"jack_client_open", "jack_on_shutdown", "jack_client_close",
                                        NULL};
    if (library_load(RTMIDI_LIBRARY, names, &b->jack, NULL))
        b->watcher = b->jack.client_open("chiptrq-watch", NO_START_SERVER, NULL);
    if (b->watcher)
        b->jack.on_shutdown(b->watcher, end_at_once, NULL);
    return b->watcher;
}

static void get_name(const bridge *b, unsigned index, char name[CTQ_LINE_SIZE]) {
    char text[CTQ_LINE_SIZE] = "";
    int size = sizeof text;
    b->rt.get_port_name(b->client, index, text, &size);
    ctq_clean_text(name, CTQ_LINE_SIZE, text, strlen(text));
}

static void list_system(bridge *b, enum RtMidiApi system) {
    unsigned count = join_system(b, system) ? b->rt.get_port_count(b->client) : 0;
    for (unsigned i = 0; i < count; i++) {
        get_name(b, i, b->name);
        printf("%s\t%s\n", b->name, b->rt.api_display_name(system));
    }
}

// The port with this whole name, or else with `part_will_do` the first that holds it.
static int find(const bridge *b, const char *wanted, bool part_will_do) {
    int found = NO_PORT;
    unsigned count = b->rt.get_port_count(b->client);
    for (unsigned i = 0; i < count; i++) {
        char name[CTQ_LINE_SIZE];
        get_name(b, i, name);
        if (strcmp(name, wanted) == 0)
            return (int)i;
        if (part_will_do && found == NO_PORT && name_holds(name, wanted))
            found = (int)i;
    }
    return found;
}

static bool open_in_system(bridge *b, enum RtMidiApi system, const char *name) {
    const char *ours = b->input ? "in" : "out";
    if ((system == RTMIDI_API_UNIX_JACK && !watch_jack(b)) || !join_system(b, system))
        return false;
    if (strcmp(name, MIDI_OWN_PORT) == 0) {
        memcpy(b->name, MIDI_OWN_PORT, sizeof MIDI_OWN_PORT);
        b->rt.open_virtual_port(b->client, ours);
        return b->client->ok;
    }
    int index = find(b, name, true);
    if (index == NO_PORT)
        return false;
    get_name(b, (unsigned)index, b->name);
    b->rt.open_port(b->client, (unsigned)index, ours);
    return b->client->ok;
}

static void receive(double time, const unsigned char *message, size_t size, void *user) {
    (void)time, (void)user;
    ssize_t written = write(STDOUT_FILENO, message, size);
    (void)written; // only a flood fills the socket
}

// False at the end of standard input.
static bool send_messages(bridge *b) {
    uint8_t bytes[LONGEST_MESSAGE];
    ssize_t got = read(STDIN_FILENO, bytes, sizeof bytes);
    for (ssize_t i = 0; i < got && !b->input; i++) {
        if (bytes[i] == SYSEX || b->message_size == LONGEST_MESSAGE)
            b->message_size = 0;
        b->message[b->message_size++] = bytes[i];
        if (bytes[i] == SYSEX_END)
            b->rt.out_send_message(b->client, b->message, b->message_size);
    }
    return got > 0 || (got < 0 && errno == EAGAIN);
}

static void carry(bridge *b) {
    bool there = true;
    for (nanoseconds check_at = 0; there && send_messages(b);) {
        if (clock_now() >= check_at) {
            there = strcmp(b->name, MIDI_OWN_PORT) == 0 || find(b, b->name, false) != NO_PORT;
            check_at = clock_now() + CHECK_EVERY;
        }
        wait_set next = {.deadline = there ? check_at : 0};
        wait_set_add(&next, STDIN_FILENO, POLLIN);
        wait_set_sleep(&next);
    }
    if (!b->input)
        wait_set_sleep(&(wait_set){.deadline = clock_now() + LAST_MESSAGES});
}

static bool run(bridge *b, const char *name, ctq_report *report) {
    enum RtMidiApi systems[MOST_SYSTEMS];
    if (!LIBRARY_LOAD(RTMIDI_LIBRARY, RTMIDI_FUNCTIONS, &b->rt, report))
        return false;
    int count = b->rt.get_compiled_api(systems, MOST_SYSTEMS);
    for (int i = 0; i < count; i++) {
        if (!name) {
            list_system(b, systems[i]);
        } else if (open_in_system(b, systems[i], name)) {
            printf("+%s\n", b->name);
            fflush(stdout);
            if (b->input) {
                b->rt.in_ignore_types(b->client, true, false, true); // the clock is wanted
                b->rt.in_set_callback(b->client, receive, NULL);
            }
            carry(b);
            return true;
        }
    }
    return !name ||
           ctq_fail(report, "no such MIDI port or file; `chiptrq devices` lists the ports");
}

static bool do_job(bool input, const char *name, ctq_report *report) {
    bridge b = {.input = input};
    library_ignore_leaks(true); // ALSA and JACK keep their settings for good
    system_set_realtime(true);  // RtMidi's threads inherit this
    bool done = run(&b, name, report);
    leave_system(&b);
    if (b.watcher)
        b.jack.client_close(b.watcher);
    library_ignore_leaks(false);
    return done;
}

#else

static bool do_job(bool input, const char *name, ctq_report *report) {
    (void)input, (void)name;
    return ctq_fail(report, "no such file, and named MIDI ports need a chiptrq built with RtMidi");
}

#endif

bool midi_bridge_run(const char *job) {
    ctq_report report = {0};
    const char *colon = strchr(job, ':');
    if (do_job(name_after(job, "in"), colon ? colon + 1 : NULL, &report))
        return true;
    if (colon)
        printf("-%s\n", report.error);
    return false;
}
