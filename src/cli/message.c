// Messages to the user. File names are cleaned like any other text, since they come from strangers
// too.

#include "lib/base/text.h"
#include "src/cli/cli.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MESSAGE_SIZE = 4096 + CTQ_LINE_SIZE };

void cli_say(const char *format, ...) {
    char raw[MESSAGE_SIZE];
    char clean[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    ctq_clean_text(clean, sizeof clean, raw, strlen(raw));
    fprintf(stderr, "chiptrq: %s\n", clean);
}

int cli_usage(const cli_line *line, const char *format, ...) {
    char cause[CTQ_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    cli_say("%s: %s; see chiptrq %s --help", line->command->name, cause, line->command->name);
    return CLI_USAGE;
}

int cli_report(const char *path, const ctq_report *report) {
    if (report->error[0])
        cli_say("%s: %s", path, report->error);
    for (uint32_t i = 0; i < report->note_count; i++)
        cli_say("%s: %s", path, report->notes[i]);
    if (report->notes_dropped)
        cli_say("%s: and %u more", path, report->notes_dropped);
    return report->error[0] ? CLI_FAILED : CLI_DONE;
}

int cli_report_load(const char *path, const ctq_report *report) {
    if (!report->error[0])
        return cli_report(path, report);
    cli_say("%s: %s", path, report->error);
    bool has_lines = false;
    for (uint32_t i = 0; i < report->note_count; i++) {
        if (strncmp(report->notes[i], "line ", strlen("line ")) != 0)
            continue;
        cli_say("%s: %s", path, report->notes[i]);
        has_lines = true;
    }
    if (has_lines && report->notes_dropped)
        cli_say("%s: and %u more", path, report->notes_dropped);
    return CLI_FAILED;
}

// A byte that is not UTF-8, as a path may have, is read as Latin-1.
void cli_print_json(const char *before, const char *text) {
    printf("%s\"", before);
    for (size_t at = 0, size = strlen(text); at < size;) {
        uint8_t bytes[TEXT_MAX_BYTES];
        uint32_t character = text_decode((const uint8_t *)text, size, &at);
        if (character < ' ' || (character >= 0x7f && character < 0xa0))
            printf("\\u%04x", character);
        else
            printf("%s%.*s", character == '"' || character == '\\' ? "\\" : "",
                   (int)text_encode(character, bytes), (const char *)bytes);
    }
    putchar('"');
}
