// The command line: a command is a table of options and a function.

#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "src/files/disk.h"

enum { CLI_DONE, CLI_FAILED, CLI_USAGE }; // exit statuses
enum { CLI_MAX_GIVEN = 64 };

typedef struct {
    const char *name;  // "seconds", for --seconds
    char letter;       // 'o', for -o; or 0
    const char *value; // what --help calls its value: "S". NULL if it takes none
    const char *help;
} cli_option;

typedef struct cli_command cli_command;

// A command line, taken apart.
typedef struct {
    const cli_command *command;
    char **words; // what is not an option, ending with NULL
    uint32_t word_count;
    struct {
        const cli_option *option;
        const char *value;
    } given[CLI_MAX_GIVEN];
    uint32_t given_count;
} cli_line;

struct cli_command {
    const char *name;
    const char *usage; // after the name: "FILE... -o OUT"
    const char *summary;
    const cli_option *options; // ends with {0}; may be NULL
    bool loads_files;          // it also takes the options that cli_load obeys
    bool raw;                  // no options are parsed, except a leading --help
    uint32_t min_words;
    uint32_t max_words;
    int (*run)(const cli_line *line);
};

#define CLI_COMMANDS(X) \
    X(command_edit)     \
    X(command_play)     \
    X(command_render)   \
    X(command_convert)  \
    X(command_recover)  \
    X(command_merge)    \
    X(command_info)     \
    X(command_trace)    \
    X(command_dpcm)     \
    X(command_ssh)      \
    X(command_devices)

#define DECLARE_COMMAND(name) extern const cli_command name;
CLI_COMMANDS(DECLARE_COMMAND)
#undef DECLARE_COMMAND

// Options. The last of a repeated one counts.

const char *cli_value(const cli_line *line, const char *name); // NULL if it was not given
bool cli_flag(const cli_line *line, const char *name);
// These leave `out` alone if the option was not given. False once they have reported a bad one.
bool cli_whole(const cli_line *line, const char *name, uint32_t min, uint32_t max, uint32_t *out);
bool cli_real(const cli_line *line, const char *name, double min, double max, double *out);

// Messages, each one clean line on standard error.

CTQ_PRINTF(1) void cli_say(const char *format, ...);
CTQ_PRINTF(2) int cli_usage(const cli_line *line, const char *format, ...); // returns CLI_USAGE
// Prints the report's error, if it has one, and its notes. Returns CLI_FAILED or CLI_DONE.
int cli_report(const char *path, const ctq_report *report);
// The same, but after a failure only the notes that name more bad lines are printed.
int cli_report_load(const char *path, const ctq_report *report);
// Prints `before`, and then the text as a JSON string, on standard output.
void cli_print_json(const char *before, const char *text);

// Saving, for convert and recover.

// On a terminal, asks before a file is replaced, unless --force was given.
bool cli_may_overwrite(const cli_line *line, const char *path);
// Saves in the format that the extension names, and reports on it. Returns an exit status.
int cli_save(const char *path, const ctq_file *file, const ctq_save_options *options);

// Loading, by the options in load.c.

bool cli_load_settings(const cli_line *line, disk_settings *settings); // false after a usage error
// Loads a file and reports on it. Returns an exit status.
int cli_load(const cli_line *line, const char *path, ctq_file *file);
// The song that --song names, or the file's first. Returns an exit status.
int cli_song(const cli_line *line, const char *path, const ctq_file *file, uint32_t *song);

#endif
