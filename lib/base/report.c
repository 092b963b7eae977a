#include "chiptrq/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 3, 0))) static void
format_line(char *out, size_t size, const char *format, va_list arguments) {
    char raw[2 * CTQ_LINE_SIZE];
    vsnprintf(raw, sizeof raw, format, arguments);
    ctq_clean_text(out, size, raw, strlen(raw));
}

bool ctq_fail(ctq_report *report, const char *format, ...) {
    if (!report || report->error[0])
        return false;
    va_list arguments;
    va_start(arguments, format);
    format_line(report->error, sizeof report->error, format, arguments);
    va_end(arguments);
    return false;
}

bool ctq_fail_at(ctq_report *report, size_t offset, const char *format, ...) {
    char cause[CTQ_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return ctq_fail(report, "offset 0x%04zX: %s", offset, cause);
}

bool ctq_fail_memory(ctq_report *report) {
    return ctq_fail(report, "out of memory");
}

__attribute__((format(printf, 2, 0))) static void add_note(ctq_report *report, const char *format,
                                                           va_list arguments) {
    char line[CTQ_LINE_SIZE];
    format_line(line, sizeof line, format, arguments);
    for (uint32_t i = 0; i < report->note_count; i++)
        if (strcmp(report->notes[i], line) == 0)
            return;
    if (report->note_count < CTQ_MAX_NOTES)
        memcpy(report->notes[report->note_count++], line, strlen(line) + 1);
    else
        report->notes_dropped++;
}

void ctq_note(ctq_report *report, const char *format, ...) {
    if (!report)
        return;
    va_list arguments;
    va_start(arguments, format);
    add_note(report, format, arguments);
    va_end(arguments);
}

void ctq_note_loss(ctq_report *report, const char *format, ...) {
    if (!report)
        return;
    report->lost = true;
    va_list arguments;
    va_start(arguments, format);
    add_note(report, format, arguments);
    va_end(arguments);
}
