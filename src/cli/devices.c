#include "src/cli/cli.h"
#include "src/live/device/device.h"
#include "src/live/midi/port.h"

#include <stdio.h>

static const cli_option options[] = {
    {"bridge", 0, "JOB", "(for chiptrq itself) carry MIDI to or from a named port"},
    {0},
};

static bool find_outputs(engine_device list[ENGINE_MAX_DEVICES], uint32_t *count,
                         ctq_report *report) {
    wakeup found = NO_WAKEUP;
    device *finder = wakeup_open(&found, report) ? device_new(NULL, 0, 0, &found) : NULL;
    if (finder) {
        for (device_list(finder, list); device_look(finder).listings == 0;) {
            wait_set next = EMPTY_WAIT_SET;
            wait_set_add(&next, found.read_end, POLLIN);
            wait_set_sleep(&next);
        }
        *count = device_list(finder, list);
        if (device_look(finder).error[0])
            cli_say("%s", device_look(finder).error);
    }
    device_free(finder);
    wakeup_close(&found);
    return finder || ctq_fail_memory(report);
}

static void print_port(void *kind, const char *name, const char *about) {
    printf("%s\t%s\t%s\n", (const char *)kind, name, about);
}

static int run(const cli_line *line) {
    if (cli_value(line, "bridge"))
        return midi_bridge_run(cli_value(line, "bridge")) ? CLI_DONE : CLI_FAILED;
    engine_device list[ENGINE_MAX_DEVICES];
    uint32_t count = 0;
    ctq_report report = {0};
    if (!find_outputs(list, &count, &report)) {
        cli_say("%s", report.error);
        return CLI_FAILED;
    }
    for (uint32_t i = 0; i < count; i++)
        printf("audio\t%s\t%u Hz%s\n", list[i].name, list[i].rate,
               list[i].is_default ? "\tdefault" : "");
    if (count == 0)
        cli_say("no sound device: %s", NO_DEVICE_ADVICE);
    midi_port_list(MIDI_IN, print_port, "midi");
    midi_port_list(MIDI_OUT, print_port, "asid");
    return CLI_DONE;
}

const cli_command command_devices = {
    .name = "devices",
    .usage = "",
    .summary = "list the sound devices and MIDI ports, for --audio and --midi",
    .options = options,
    .run = run,
};
