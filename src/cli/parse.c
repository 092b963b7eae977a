#include "src/cli/parse.h"

#include "src/render/options.h"

#include <stdio.h>
#include <string.h>

// The command's own options and then the shared ones; NULL past the last.
static const cli_option *option_at(const cli_command *command, uint32_t index) {
    const cli_option *lists[] = {command->options, command->loads_files ? cli_load_options : NULL};
    for (size_t i = 0; i < 2; i++)
        for (const cli_option *option = lists[i]; option && option->name; option++)
            if (index-- == 0)
                return option;
    return NULL;
}

bool cli_is_help(const char *argument) {
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

static void print_option(const cli_option *option) {
    char form[64];
    snprintf(form, sizeof form, "--%s %s", option->name, option->value ? option->value : "");
    if (option->letter)
        printf("  -%c, %-21s %s\n", option->letter, form, option->help);
    else
        printf("      %-21s %s\n", form, option->help);
}

int cli_help(const cli_command *command) {
    printf("usage: chiptrq %s %s\n\n%s\n\noptions:\n", command->name,
           command->usage ? command->usage : "", command->summary);
    for (uint32_t i = 0; option_at(command, i); i++)
        print_option(option_at(command, i));
    print_option(&(cli_option){.name = "help", .letter = 'h', .help = "show this help"});
    return CLI_DONE;
}

// Finds the option, and the value that is joined to it as in --rate=48000 or -j2, if one is.
static const cli_option *find_option(const cli_command *command, const char *argument,
                                     const char **value) {
    bool is_long = argument[1] == '-';
    size_t length = strcspn(argument + 2, "=");
    const char *rest = argument + 2 + (is_long ? length : 0);
    *value = *rest ? rest + is_long : NULL;
    for (uint32_t i = 0; option_at(command, i); i++) {
        const cli_option *option = option_at(command, i);
        if (is_long ? strlen(option->name) == length && !strncmp(option->name, argument + 2, length)
                    : option->letter == argument[1])
            return option;
    }
    return NULL;
}

// Takes the option at `*at` and its value. Returns an exit status.
static int take_option(cli_line *line, int count, char **arguments, int *at) {
    const char *value = NULL;
    const cli_option *option = find_option(line->command, arguments[*at], &value);
    if (!option)
        return cli_usage(line, "there is no option %s", arguments[*at]);
    if (value && !option->value)
        return cli_usage(line, "--%s takes no value", option->name);
    if (option->value && !value && *at + 1 == count)
        return cli_usage(line, "%s needs a value", arguments[*at]);
    if (line->given_count == CLI_MAX_GIVEN)
        return cli_usage(line, "there are more than %d options", CLI_MAX_GIVEN);
    line->given[line->given_count].option = option;
    line->given[line->given_count++].value = !option->value ? "" : value ? value : arguments[++*at];
    return CLI_DONE;
}

int cli_run(const cli_command *command, int count, char **arguments) {
    cli_line line = {.command = command, .words = arguments};
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        char *argument = arguments[at];
        if (!options_ended && cli_is_help(argument) && (!command->raw || at == 0))
            return cli_help(command);
        if (command->raw || options_ended || argument[0] != '-' || !argument[1])
            arguments[line.word_count++] = argument;
        else if (strcmp(argument, "--") == 0)
            options_ended = true;
        else if (take_option(&line, count, arguments, &at) != CLI_DONE)
            return CLI_USAGE;
    }
    arguments[line.word_count] = NULL;
    if (line.word_count < command->min_words)
        return cli_usage(&line, "it needs %s", command->usage);
    if (line.word_count > command->max_words)
        return cli_usage(&line, "'%s' is one argument too many", line.words[command->max_words]);
    return command->run(&line);
}

const char *cli_value(const cli_line *line, const char *name) {
    for (uint32_t i = line->given_count; i-- > 0;)
        if (strcmp(line->given[i].option->name, name) == 0)
            return line->given[i].value;
    return NULL;
}

bool cli_flag(const cli_line *line, const char *name) {
    return cli_value(line, name) != NULL;
}

bool cli_whole(const cli_line *line, const char *name, uint32_t min, uint32_t max, uint32_t *out) {
    const char *text = cli_value(line, name);
    ctq_report report = {0};
    if (!text || option_read_whole(name, text, min, max, out, &report))
        return true;
    cli_usage(line, "%s", report.error);
    return false;
}

bool cli_real(const cli_line *line, const char *name, double min, double max, double *out) {
    const char *text = cli_value(line, name);
    ctq_report report = {0};
    if (!text || option_read_real(name, text, min, max, out, &report))
        return true;
    cli_usage(line, "%s", report.error);
    return false;
}
