#include "src/render/options.h"

#include "chiptrq/mixer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SECONDS = 24 * 60 * 60, MAX_LOOPS = 1000 };

#define FIELD(name) offsetof(render_settings, name)

const render_option render_options[] = {
    {"bits", OPTION_DEPTH, FIELD(depth), 0, 0},
    {"seconds", OPTION_REAL, FIELD(seconds), 0.001, MAX_SECONDS},
    {"fade", OPTION_REAL, FIELD(fade), 0, MAX_SECONDS},
    {"loops", OPTION_WHOLE, FIELD(loops), 1, MAX_LOOPS},
    {"rate", OPTION_WHOLE, FIELD(rate), CTQ_MIN_SAMPLE_RATE, CTQ_MAX_SAMPLE_RATE},
    {"mono", OPTION_FLAG, FIELD(mono), 0, 0},
    {"normalize", OPTION_FLAG, FIELD(normalize), 0, 0},
    {"loop-points", OPTION_FLAG, FIELD(loop_points), 0, 0},
    {0},
};

bool option_read_whole(const char *name, const char *text, uint32_t min, uint32_t max,
                       uint32_t *out, ctq_report *report) {
    char *end = NULL;
    unsigned long long value = strtoull(text, &end, 10);
    if (text[0] < '0' || text[0] > '9' || *end || value < min || value > max)
        return ctq_fail(report, "--%s takes a whole number from %u to %u, not '%s'", name, min, max,
                        text);
    *out = (uint32_t)value;
    return true;
}

bool option_read_real(const char *name, const char *text, double min, double max, double *out,
                      ctq_report *report) {
    char *end = NULL;
    double value = strtod(text, &end);
    if (end == text || *end || !(value >= min && value <= max))
        return ctq_fail(report, "--%s takes a number from %g to %g, not '%s'", name, min, max,
                        text);
    *out = value;
    return true;
}

static bool read_depth(const char *text, render_depth *out, ctq_report *report) {
    static const char *const names[] = {
        [RENDER_16] = "16", [RENDER_24] = "24", [RENDER_FLOAT] = "float"};
    for (render_depth depth = RENDER_16; depth <= RENDER_FLOAT; depth++) {
        if (strcmp(text, names[depth]) == 0) {
            *out = depth;
            return true;
        }
    }
    return ctq_fail(report, "--bits takes 16, 24 or float, not '%s'", text);
}

const render_option *render_find_option(const char *word, ctq_report *report) {
    char known[CTQ_LINE_SIZE] = "";
    for (const render_option *option = render_options; option->name; option++) {
        if (strncmp(word, "--", 2) == 0 && strcmp(word + 2, option->name) == 0)
            return option;
        size_t length = strlen(known);
        snprintf(known + length, sizeof known - length, " --%s", option->name);
    }
    ctq_fail(report, "\"%s\" is not one of%s", word, known);
    return NULL;
}

bool render_set_option(render_settings *settings, const render_option *option, const char *value,
                       ctq_report *report) {
    void *field = (char *)settings + option->offset;
    if (option->type == OPTION_WHOLE)
        return option_read_whole(option->name, value, (uint32_t)option->min, (uint32_t)option->max,
                                 field, report);
    if (option->type == OPTION_REAL)
        return option_read_real(option->name, value, option->min, option->max, field, report);
    if (option->type == OPTION_DEPTH)
        return read_depth(value, field, report);
    *(bool *)field = true;
    return true;
}

bool render_check_options(const render_settings *settings, ctq_report *report) {
    if (settings->loop_points &&
        (settings->seconds > 0 || settings->fade > 0 || settings->loops > 1))
        return ctq_fail(report, "--loop-points goes with none of --seconds, --fade and --loops");
    return true;
}
