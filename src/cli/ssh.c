// `chiptrq ssh` starts the sound link's server here, and has ssh forward a socket on the host to
// it.

#include "src/cli/ssh.h"

#include "src/live/link/server.h"
#include "src/live/link/socket.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SSH_LETTERS_WITH_A_VALUE "BbcDEeFIiJLlmOoPpQRSWw"
#define PLAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._-"

enum { MOST_SSH_WORDS = 256, OUR_SSH_WORDS = 12, LONGEST_FOLDER = 64 };
enum { REMOTE_COMMAND, AUDIO, MIDI, SYNC, LISTEN, FAR_END, ANNOUNCE, OPTION_COUNT };

static const cli_option options[OPTION_COUNT + 1] = {
    [REMOTE_COMMAND] = {"remote-command", 0, "PATH", "how the host's shell runs chiptrq"},
    [AUDIO] = {"audio", 0, "DEVICE", "the sound device on this machine"},
    [MIDI] = {"midi", 0, "PATH", "a MIDI port on this machine, to play the remote editor"},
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
    const char *file;
    char **command;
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
    if (words[0] && words[0][0] == '-' && !words[1] && !r->file)
        r->file = words[0];
    else if (words[0])
        r->command = words;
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
        else if (r->file)
            return cli_usage(line, "one FILE is enough; put -- before a command");
        else if (r->host)
            r->file = *words;
        else if (**words != '-')
            r->host = *words;
        else if (!dashes && (*words)[1] == '-')
            return cli_usage(line, "unknown option %s", *words);
        else if (!dashes)
            taken = take_ssh_option(r, words);
        if (taken == 0)
            return cli_usage(line, "%s needs a value", *words);
    }
    return r->file && r->command ? cli_usage(line, "give a FILE or a command, not both") : CLI_DONE;
}

// What the host runs.

// Inside the quotes, fish would read a backslash and csh a `!`, so those stay outside.
static void put_word(ctq_buffer *out, const char *word) {
    buffer_printf(out, " '");
    for (; *word; word++)
        buffer_printf(out, strchr("'\\!", *word) ? "'\\%c'" : "%c", *word);
    buffer_printf(out, "'");
}

static const char *remote_program(const request *r) {
    return r->given[REMOTE_COMMAND] ? r->given[REMOTE_COMMAND] : "chiptrq";
}

static void put_script(ctq_buffer *out, const request *r, const char *socket) {
    buffer_printf(out, "%s ssh --far-end %s %s--", remote_program(r), socket,
                  r->command ? "--announce " : "");
    if (r->command && !r->command[1])
        buffer_printf(out, " sh -c");
    for (char **word = r->command; word && *word; word++)
        put_word(out, *word);
    if (!r->command)
        buffer_printf(out, " env %s edit --audio link:%s %s--", remote_program(r), socket,
                      r->given[SYNC] ? "--sync " : "");
    if (r->file)
        put_word(out, r->file);
    buffer_printf(out, "; status=$?; rm -f %s; exit $status", socket);
    buffer_u8(out, 0);
}

// The user's login shell may be any, so all that it gets to do is start sh.
static bool put_remote_line(ctq_buffer *out, const request *r, const char *socket) {
    ctq_buffer script = {0};
    put_script(&script, r, socket);
    buffer_printf(out, "exec sh -c");
    if (!script.failed)
        put_word(out, (const char *)script.bytes);
    buffer_u8(out, 0);
    bool whole = !script.failed && !out->failed;
    ctq_buffer_free(&script);
    return whole;
}

static int run_ssh(request *r, const char *here, ctq_report *report) {
    char token[TOKEN_SIZE];
    char there[LINK_PATH_SIZE];
    char forward[2 * LINK_PATH_SIZE];
    ctq_buffer remote = {0};
    if (!system_token(token, report))
        return CLI_FAILED;
    snprintf(there, sizeof there, "/tmp/chiptrq-%s.sock", token);
    snprintf(forward, sizeof forward, "%s:%s", there, here);

    int status = -1;
    if (put_remote_line(&remote, r, there)) {
        char *ours[] = {"-t", "-o",    "RemoteCommand=none", "-R", forward,
                        "--", r->host, (char *)remote.bytes, NULL};
        memcpy(r->ssh + r->ssh_count, ours, sizeof ours);
        status = ssh_run_child(r->ssh);
    }
    if (status < 0)
        ctq_fail(report, "cannot run ssh: %s", strerror(errno));
    else if (status == SHELL_NOT_FOUND || status == SHELL_CANNOT_RUN)
        ctq_fail(report,
                 "%s has no `%s`: install chiptrq there, or say where it is with --remote-command",
                 r->host, remote_program(r));
    ctq_buffer_free(&remote);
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
        status = run_ssh(r, socket, &report);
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
    if (r.given[FAR_END])
        return r.command ? ssh_run_on_host(r.given[FAR_END], r.given[ANNOUNCE], r.command)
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
