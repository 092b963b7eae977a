#include "chips/2a03/output.h"

void console_init(console_output *console, const core_setup *setup) {
    console->model = setup->wiring.model;
    console->steps = &console->own;
    steps_init(&console->own, setup, console->model == MODEL_NES ? 90 : 37);
    filter_high_pass(&console->high_pass, setup, 440);
    filter_low_pass(&console->low_pass, setup, 14000);
}

void console_finish(console_output *console, float *out) {
    if (console->steps != &console->own)
        return;
    steps_finish(&console->own, out);
    if (console->model == MODEL_NES)
        filter_run(&console->high_pass, out, out, console->own.samples);
    filter_run(&console->low_pass, out, out, console->own.samples);
}

bool console_join(void *state, void *next) {
    console_output *console = state;
    console_output *joined = next ? next : state;
    if (joined->model != console->model)
        return false;
    console->steps = &joined->own;
    return true;
}
