#include "src/cli/cli.h"
#include "src/live/device/device.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

// ALSA gives the name of /dev/snd/midiC1D0 in the first line of /proc/asound/card1/midi0.
static void name_port(const char *path, char name[CTQ_NAME_SIZE]) {
    char number[8];
    char port[8];
    char text[CTQ_NAME_SIZE] = "";
    if (sscanf(path, "/dev/snd/midiC%7[0-9]D%7[0-9]", number, port) == 2) {
        char about[64];
        snprintf(about, sizeof about, "/proc/asound/card%s/midi%s", number, port);
        FILE *file = fopen(about, "r");
        if (file && !fgets(text, sizeof text, file))
            text[0] = '\0';
        if (file)
            fclose(file);
    }
    ctq_clean_text(name, CTQ_NAME_SIZE, text, strcspn(text, "\n"));
}

// Other systems' port names are tried only if ALSA has no ports, since ALSA offers those names too.
static void list_midi_ports(void) {
    const char *const patterns[] = {"/dev/snd/midiC*D*", "/dev/*midi[0-9]*"};
    size_t count = 0;
    for (size_t i = 0; count == 0 && i < sizeof patterns / sizeof *patterns; i++) {
        glob_t ports = {0};
        count = glob(patterns[i], 0, NULL, &ports) == 0 ? ports.gl_pathc : 0;
        for (size_t j = 0; j < count; j++) {
            char name[CTQ_NAME_SIZE];
            name_port(ports.gl_pathv[j], name);
            printf("midi\t%s\t%s\n", ports.gl_pathv[j], name);
        }
        globfree(&ports);
    }
}

static int run(const cli_line *line) {
    (void)line;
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
    list_midi_ports();
    return CLI_DONE;
}

const cli_command command_devices = {
    .name = "devices",
    .usage = "",
    .summary = "list the sound devices for --audio, and the MIDI ports for --midi",
    .run = run,
};
