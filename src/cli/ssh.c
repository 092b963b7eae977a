// `chiptrq ssh` starts the sound link's server here, and has ssh forward a socket on the host to
// it.

#include "src/cli/ssh.h"

#include "src/live/link/server.h"
#include "src/live/link/socket.h"
#include "src/ui/term/restore.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define SSH_LETTERS_WITH_A_VALUE "BbcDEeFIiJLlmOoPpQRSWw"
#define PLAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-"

enum { MOST_SSH_WORDS = 256, OUR_SSH_WORDS = 24, LONGEST_FOLDER = 64 };
enum { REMOTE_COMMAND, AUDIO, MIDI, SYNC, LISTEN, FAR_END, ANNOUNCE, OPTION_COUNT };

static const cli_option options[OPTION_COUNT + 1] = {
    [REMOTE_COMMAND] = {"remote-command", 0, "PATH", "how the host's shell runs chiptrq"},
    [AUDIO] = {"audio", 0, "DEVICE", "the sound device on this machine, or asid:PORT"},
    [MIDI] = {"midi", 0, "PORT", "a MIDI port on this machine, to play the remote editor"},
    [SYNC] = {"sync", 0, NULL, "have the editor follow MIDI clock"},
    [LISTEN] = {"listen", 0, "SOCKET", "run no ssh: only play what --audio link:SOCKET sends"},
    [FAR_END] = {"far-end", 0, "SOCKET", "(on the host) run COMMAND with this forwarded socket"},
    [ANNOUNCE] = {"announce", 0, NULL, "(on the host) offer it to editors in tmux too"},
};

typedef struct {
    const char *given[OPTION_COUNT];
    char *ssh[MOST_SSH_WORDS + OUR_SSH_WORDS];
    uint32_t ssh_count;
    char *host;
    ssh_errand errand;
} request;

// The command line. ssh has no long options, so those are ours.

static int find_option(const char *word) {
    size_t length = strcspn(word, "=");
    for (int i = 0; i < OPTION_COUNT; i++)
        if (strncmp(word, "--", 2) == 0 && strlen(options[i].name) == length - 2 &&
            strncmp(word + 2, options[i].name, length - 2) == 0)
            return i;
    return -1;
}

// Each of these returns how many words it took, or 0 if a value is missing.

static int take_own_option(request *r, int option, char **words) {
    const char *equals = strchr(words[0], '=');
    if (!options[option].value || equals) {
        r->given[option] = equals ? equals + 1 : "";
        return 1;
    }
    r->given[option] = words[1];
    return words[1] ? 2 : 0;
}

static int take_ssh_option(request *r, char **words) {
    const char *valued = strpbrk(words[0], SSH_LETTERS_WITH_A_VALUE);
    int count = valued && !valued[1] ? 2 : 1;
    if (!words[count - 1])
        return 0;
    for (int i = 0; i < count; i++)
        r->ssh[r->ssh_count++] = words[i];
    return count;
}

// No command starts with a dash, so `-- -name` is a file.
static void take_command(request *r, char **words) {
    if (words[0] && words[0][0] == '-' && !words[1] && !r->errand.file)
        r->errand.file = words[0];
    else if (words[0])
        r->errand.command = words;
}

// A song's name has a dot in it.
static bool looks_like_option(const char *word) {
    return word[0] == '-' && (!strchr(word, '.') || (word[1] == 'o' && strchr(word, '=')));
}

static int parse(const cli_line *line, request *r) {
    char **words = line->words;
    for (int taken; *words; words += taken) {
        int option = find_option(*words);
        bool dashes = strcmp(*words, "--") == 0;
        taken = 1;
        if (dashes && (r->host || r->given[FAR_END])) {
            take_command(r, words + 1);
            break;
        }
        if (r->ssh_count + 2 > MOST_SSH_WORDS)
            return cli_usage(line, "too many options");
        if (option >= 0)
            taken = take_own_option(r, option, words);
        else if (r->host && looks_like_option(*words))
            return cli_usage(
                line, "%s: ssh's options go before the host; a file of that name goes after --",
                *words);
        else if (r->errand.file)
            return cli_usage(line, "one FILE is enough; put -- before a command");
        else if (r->host)
            r->errand.file = *words;
        else if (**words != '-')
            r->host = *words;
        else if (!dashes && (*words)[1] == '-')
            return cli_usage(line, "unknown option %s", *words);
        else if (!dashes)
            taken = take_ssh_option(r, words);
        if (taken == 0)
            return cli_usage(line, "%s needs a value", *words);
    }
    return r->errand.file && r->errand.command
               ? cli_usage(line, "give a FILE or a command, not both")
               : CLI_DONE;
}

// Running ssh. Of two values for one of its options it takes the first, so the user's own words
// come before ours, and ours before the config files.

static void add_words(request *r, char *const words[]) {
    for (; *words; words++)
        r->ssh[r->ssh_count++] = *words;
    r->ssh[r->ssh_count] = NULL;
}

#define ADD_WORDS(r, ...) add_words(r, (char *const[]){__VA_ARGS__, NULL})

// What ssh would use for this host.
typedef struct {
    bool clears_forwards;
    bool waits_for_ever;                   // on a line that has hung
    char control_path[LINK_PATH_SIZE + 8]; // of a connection that sessions share, or empty
} ssh_settings;

static ssh_settings ask_settings(request r) {
    static const char CONTROL_PATH[] = "\ncontrolpath ";
    char text[1 << 14];
    ADD_WORDS(&r, "-G", "--", r.host);
    system_capture(r.ssh, text, sizeof text, 5 * SECOND);
    ssh_settings settings = {.clears_forwards = strstr(text, "\nclearallforwardings yes\n"),
                             .waits_for_ever = strstr(text, "\nserveraliveinterval 0\n")};
    const char *line = strstr(text, CONTROL_PATH), *path = line ? line + strlen(CONTROL_PATH) : "";
    snprintf(settings.control_path, sizeof settings.control_path, "%.*s", (int)strcspn(path, "\n"),
             path);
    return settings;
}

// A shared connection keeps a forward after its session. No config is read, or the user's own
// forwards would be cancelled too.
static void cancel_forward(char *control_path, char *forward, char *host) {
    char said[CTQ_LINE_SIZE];
    char *words[] = {"ssh",    "-F", "/dev/null", "-S", control_path, "-O",
                     "cancel", "-R", forward,     "--", host,         NULL};
    system_capture(words, said, sizeof said, 2 * SECOND);
}

// A terminal on the host would mix errors into the output and change its line ends, so there is one
// only if there is one here.
static int run_on_terminal(request *r, char *remote_line) {
    struct termios mode;
    bool terminal = isatty(STDOUT_FILENO) && tcgetattr(STDIN_FILENO, &mode) == 0;
    ADD_WORDS(r, "-o", terminal ? "RequestTTY=yes" : "RequestTTY=no", "--", r->host, remote_line);
    int status = ssh_run_child(r->ssh);
    if (terminal && status > SHELL_SIGNALLED && tcgetpgrp(STDIN_FILENO) == getpgrp()) {
        tcsetattr(STDIN_FILENO, TCSAFLUSH,
                  &mode); // keys typed at a dead line are not for the shell
        fputs(TERMINAL_RESTORE, stdout);
        fflush(stdout);
    }
    return status;
}

static void explain(const request *r, int status, bool began, ctq_report *report) {
    if (status < 0)
        ctq_fail(report, "cannot run ssh: %s", strerror(errno));
    else if (status == SHELL_NOT_FOUND || status == SHELL_CANNOT_RUN)
        ctq_fail(report,
                 "%s has no `%s`: install chiptrq there, or say where it is with --remote-command",
                 r->host, r->errand.program);
    else if (status == SSH_FAILED && began)
        ctq_fail(report, "the line to %s dropped; run the same `chiptrq ssh` again %s", r->host,
                 r->errand.command ? "to attach to tmux or screen. An editor outside them offers "
                                     "its unsaved work back when its song is opened"
                                   : "to recover any unsaved work");
}

static int run_ssh(request *r, const char *here, const link_server *server, ctq_report *report) {
    char token[TOKEN_SIZE];
    char there[LINK_PATH_SIZE];
    char forward[2 * LINK_PATH_SIZE];
    if (!system_token(token, report))
        return CLI_FAILED;
    snprintf(there, sizeof there, "/tmp/chiptrq-%s.sock", token);
    snprintf(forward, sizeof forward, "%s:%s", there, here);

    // ssh's escape character is the editor's key for a tie.
    ADD_WORDS(r, "-o", "RemoteCommand=none", "-o", "ClearAllForwardings=no", "-o",
              "EscapeChar=none");
    ssh_settings settings = ask_settings(*r);
    if (settings.clears_forwards) {
        ctq_fail(report,
                 "your ClearAllForwardings option would drop the forward that carries the sound");
        return CLI_FAILED;
    }
    if (settings.waits_for_ever)
        ADD_WORDS(r, "-o", "ServerAliveInterval=10");
    ADD_WORDS(r, "-R", forward);

    ctq_buffer line = {0};
    int status =
        ssh_write_line(&line, &r->errand, there) ? run_on_terminal(r, (char *)line.bytes) : -1;
    explain(r, status, link_server_was_reached(server), report);
    if (settings.control_path[0])
        cancel_forward(settings.control_path, forward, r->host);
    ctq_buffer_free(&line);
    return status == 0 ? CLI_DONE : CLI_FAILED;
}

// The server on this machine.

static void say_all(ctq_report *report) {
    for (uint32_t i = 0; i < report->note_count; i++)
        cli_say("%s", report->notes[i]);
    if (report->error[0])
        cli_say("%s", report->error);
    report->note_count = 0;
    report->error[0] = '\0';
}

static int run_desk(request *r, const char *socket) {
    ctq_report report = {0};
    link_server *server =
        link_server_open(&(link_server_options){socket, r->given[AUDIO], r->given[MIDI]}, &report);
    say_all(&report);
    if (!server)
        return CLI_FAILED;
    int status = CLI_DONE;
    if (r->host)
        status = run_ssh(r, socket, server, &report);
    else
        ssh_await_signal();
    link_server_close(server, &report);
    say_all(&report);
    return status;
}

// The socket's path must be short, and mean nothing special to ssh.
static int run_private_desk(request *r) {
    const char *base = getenv("XDG_RUNTIME_DIR");
    if (!base || base[0] != '/' || strlen(base) > LONGEST_FOLDER ||
        base[strspn(base, PLAIN_CHARACTERS)] || access(base, W_OK) != 0)
        base = "/tmp";
    char folder[LINK_PATH_SIZE - sizeof "/link"];
    char socket[LINK_PATH_SIZE];
    snprintf(folder, sizeof folder, "%s/chiptrq-XXXXXX", base);
    if (!mkdtemp(folder)) {
        cli_say("cannot make a folder in %s: %s", base, strerror(errno));
        return CLI_FAILED;
    }
    snprintf(socket, sizeof socket, "%s/link", folder);
    int status = run_desk(r, socket);
    rmdir(folder);
    return status;
}

static int run(const cli_line *line) {
    request r = {.ssh = {"ssh"}, .ssh_count = 1};
    int status = parse(line, &r);
    if (status != CLI_DONE)
        return status;
    r.errand.program = r.given[REMOTE_COMMAND] ? r.given[REMOTE_COMMAND] : "chiptrq";
    r.errand.sync = r.given[SYNC];
    if (r.given[FAR_END])
        return r.errand.command
                   ? ssh_run_on_host(r.given[FAR_END], r.given[ANNOUNCE], r.errand.command)
                   : cli_usage(line, "--far-end needs -- and a command");
    if (r.given[LISTEN])
        return r.host ? cli_usage(line, "--listen takes no HOST") : run_desk(&r, r.given[LISTEN]);
    return r.host ? run_private_desk(&r) : cli_usage(line, "which HOST?");
}

const cli_command command_ssh = {
    .name = "ssh",
    .usage = "[SSH OPTIONS] HOST [FILE | -- COMMAND...]",
    .summary = "edit on another machine, and hear it on this one",
    .options = options,
    .raw = true,
    .max_words = UINT32_MAX,
    .run = run,
};
