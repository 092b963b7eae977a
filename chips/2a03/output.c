#include "chips/2a03/output.h"

void console_init(console_output *console, const core_setup *setup) {
    console->model = setup->wiring.model;
    steps_init(&console->steps, setup, console->model == MODEL_NES ? 90 : 37);
    filter_high_pass(&console->high_pass, setup, 440);
    filter_low_pass(&console->low_pass, setup, 14000);
}

void console_finish(console_output *console, float *out) {
    steps_finish(&console->steps, out);
    if (console->model == MODEL_NES)
        filter_run(&console->high_pass, out, out, console->steps.samples);
    filter_run(&console->low_pass, out, out, console->steps.samples);
}
