// The options that shape a render, as typed after `chiptrq render` or the editor's `:render`.

#ifndef RENDER_OPTIONS_H
#define RENDER_OPTIONS_H

#include "src/render/render.h"

typedef struct {
    const char *name;                                                   // "loops", for --loops
    enum { OPTION_FLAG, OPTION_WHOLE, OPTION_REAL, OPTION_DEPTH } type; // a flag takes no value
    size_t offset; // of the field of render_settings that it sets
    double min;
    double max;
} render_option;

extern const render_option render_options[]; // ends with {0}

// `word` has its dashes: "--loops". If there is no such option, NULL, and the report lists them.
const render_option *render_find_option(const char *word, ctq_report *report);
// `value` is ignored for a flag.
bool render_set_option(render_settings *settings, const render_option *option, const char *value,
                       ctq_report *report);
// Call it once all are set: it refuses options that contradict each other.
bool render_check_options(const render_settings *settings, ctq_report *report);

// Each reads the value of any option --NAME, and leaves `out` alone on failure.
bool option_read_whole(const char *name, const char *text, uint32_t min, uint32_t max,
                       uint32_t *out, ctq_report *report);
bool option_read_real(const char *name, const char *text, double min, double max, double *out,
                      ctq_report *report);

#endif
