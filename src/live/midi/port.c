#include "src/live/midi/port.h"

#include "chiptrq/chip.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define BRIDGE_PATIENCE (10 * SECOND)
#define LONGEST_SEND (20 * MILLISECOND) // a MIDI cable takes 13 ms for the longest message of ours

// ALSA gives the name of /dev/snd/midiC1D0 in the first line of /proc/asound/card1/midi0.
static void name_card(const char *path, char name[CTQ_NAME_SIZE]) {
    char number[8];
    char port[8];
    char text[CTQ_NAME_SIZE] = "";
    if (sscanf(path, "/dev/snd/midiC%7[0-9]D%7[0-9]", number, port) == 2) {
        char about[64];
        snprintf(about, sizeof about, "/proc/asound/card%s/midi%s", number, port);
        FILE *file = fopen(about, "r");
        if (file && !fgets(text, sizeof text, file))
            text[0] = '\0';
        if (file)
            fclose(file);
    }
    ctq_clean_text(name, CTQ_NAME_SIZE, text, strcspn(text, "\n"));
}

static void list_named_ports(midi_direction direction, midi_port_visitor *visit, void *user) {
    char program[PATH_MAX], lines[1 << 14] = "", *rest = NULL;
    char *words[] = {program, "devices", direction == MIDI_IN ? "--bridge=in" : "--bridge=out",
                     NULL};
    if (system_own_program(program))
        system_capture(words, lines, sizeof lines, BRIDGE_PATIENCE);
    for (char *line = lines; (line = strtok_r(line, "\n", &rest)); line = NULL) {
        char *tab = strchr(line, '\t');
        if (tab) {
            *tab = '\0';
            visit(user, line, tab + 1);
        }
    }
}

// Other systems' paths are tried only if ALSA has no ports, since ALSA offers those paths too.
void midi_port_list(midi_direction direction, midi_port_visitor *visit, void *user) {
    const char *const patterns[] = {"/dev/snd/midiC*D*", "/dev/*midi[0-9]*"};
    size_t count = 0;
    for (size_t i = 0; count == 0 && i < sizeof patterns / sizeof *patterns; i++) {
        glob_t ports = {0};
        count = glob(patterns[i], 0, NULL, &ports) == 0 ? ports.gl_pathc : 0;
        for (size_t j = 0; j < count; j++) {
            char name[CTQ_NAME_SIZE];
            name_card(ports.gl_pathv[j], name);
            visit(user, ports.gl_pathv[j], name);
        }
        globfree(&ports);
    }
    list_named_ports(direction, visit, user);
}

// A port's name may hold a slash too, but then it holds a colon.
static bool is_path(const char *name) {
    struct stat status;
    return name[0] == '/' || (strchr(name, '/') && !strchr(name, ':')) ||
           (stat(name, &status) == 0 && !S_ISDIR(status.st_mode));
}

// A serial line would otherwise wait for line ends, and change or echo bytes. Its speed is left as
// it has been set.
static void make_raw(int descriptor) {
    struct termios mode;
    if (tcgetattr(descriptor, &mode) != 0)
        return;
    cfmakeraw(&mode);
    mode.c_iflag &= ~(tcflag_t)IXOFF;
    mode.c_cflag |= CLOCAL | CREAD;
    tcsetattr(descriptor, TCSANOW, &mode);
}

// A FIFO is opened both ways, so that it stays open while others come and go at its other end.
static bool open_path(midi_port *port, const char *path, midi_direction direction,
                      ctq_report *report) {
    struct stat status;
    if (stat(path, &status) != 0)
        return ctq_fail(report, "%s: %s", path, strerror(errno));
    if (!S_ISFIFO(status.st_mode) && !S_ISCHR(status.st_mode))
        return ctq_fail(report, "%s: not a MIDI port; `chiptrq devices` lists them", path);
    int one_way = direction == MIDI_IN ? O_RDONLY : O_WRONLY,
        flags = O_NONBLOCK | O_NOCTTY | O_CLOEXEC;
    if (S_ISFIFO(status.st_mode))
        port->descriptor = open(path, O_RDWR | flags);
    if (port->descriptor < 0 && (port->descriptor = open(path, one_way | flags)) < 0)
        return ctq_fail(report, "%s: %s", path, strerror(errno));
    make_raw(port->descriptor);
    ctq_clean_text(port->name, sizeof port->name, path, strlen(path));
    return true;
}

// One byte from the bridge. False at its end, or at the deadline.
static bool await_byte(const midi_port *port, char *byte, nanoseconds deadline) {
    ssize_t got;
    while ((got = read(port->descriptor, byte, 1)) < 0 && errno == EAGAIN &&
           clock_now() < deadline) {
        wait_set next = {.deadline = deadline};
        wait_set_add(&next, port->descriptor, POLLIN);
        wait_set_sleep(&next);
    }
    return got == 1;
}

static bool start_bridge(midi_port *port, const char *name, midi_direction direction) {
    char program[PATH_MAX], job[CTQ_LINE_SIZE];
    int ends[2];
    snprintf(job, sizeof job, "--bridge=%s:%s", direction == MIDI_IN ? "in" : "out", name);
    if (!system_own_program(program) || socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    port->descriptor = ends[0];
    if (system_set_nonblocking(ends[0]) && system_set_nonblocking(ends[1]))
        port->bridge = system_spawn((char *[]){program, "devices", job, NULL}, ends[1], ends[1]);
    close(ends[1]);
    return port->bridge;
}

static bool open_named(midi_port *port, const char *name, midi_direction direction,
                       ctq_report *report) {
    char line[CTQ_LINE_SIZE] = "", byte;
    nanoseconds deadline = clock_now() + BRIDGE_PATIENCE;
    if (!start_bridge(port, name, direction))
        return ctq_fail(report, "%s: cannot start the bridge to named MIDI ports", name);
    for (size_t used = 0; await_byte(port, &byte, deadline) && byte != '\n';)
        if (used + 1 < sizeof line)
            line[used++] = byte;
    snprintf(port->name, sizeof port->name, "%s", line + 1);
    return line[0] == '+' ||
           ctq_fail(report, "%s: %s", name,
                    line[0] == '-' ? line + 1 : "the MIDI system does not answer");
}

bool midi_port_open(midi_port *port, const char *name, midi_direction direction,
                    ctq_report *report) {
    *port = NO_MIDI_PORT;
    if ((is_path(name) ? open_path : open_named)(port, name, direction, report))
        return true;
    midi_port_close(port);
    return false;
}

void midi_port_close(midi_port *port) {
    if (port->bridge) {
        nanoseconds deadline = clock_now() + 2 * SECOND;
        shutdown(port->descriptor, SHUT_WR);
        for (char byte; await_byte(port, &byte, deadline) && clock_now() < deadline;) {
        }
        kill(port->bridge, SIGKILL);
        waitpid(port->bridge, NULL, 0);
    }
    system_close(&port->descriptor);
    *port = NO_MIDI_PORT;
}

bool midi_port_send(const midi_port *port, const uint8_t *message, size_t size) {
    nanoseconds deadline = clock_now() + LONGEST_SEND;
    for (size_t done = 0; done < size && clock_now() < deadline;) {
        ssize_t sent = port->bridge
                           ? send(port->descriptor, message + done, size - done, MSG_NOSIGNAL)
                           : write(port->descriptor, message + done, size - done);
        if (sent < 0 && errno != EAGAIN)
            return false;
        if (sent <= 0 && done == 0)
            break;
        done += sent > 0 ? (size_t)sent : 0;
        if (done < size)
            wait_set_sleep(&(wait_set){.deadline = clock_now() + MILLISECOND});
    }
    return true;
}
