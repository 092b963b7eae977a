#include "src/ui/playback/devices.h"

#include "src/live/device/asid_stream.h"
#include "src/live/midi/port.h"
#include "src/ui/command.h"
#include "src/ui/complete.h"

#include <string.h>

static void add_midi_port(void *ed, const char *name, const char *about) {
    page_add(ed, name, LINE("midi %s", name), 0, "%s", about);
}

static void add_asid_port(void *ed, const char *name, const char *about) {
    page_add(ed, LINE(ASID_PREFIX "%s", name), LINE("audio " ASID_PREFIX "%s", name), 0,
             "a real SID, over MIDI (%s)", about);
}

static void fill_midi_ports(editor *ed) {
    midi_port_list(MIDI_IN, add_midi_port, ed);
    add_midi_port(ed, MIDI_OWN_PORT, "a port called chiptrq, for a DAW to connect to");
    add_midi_port(ed, "none", "no MIDI");
}

static void fill_devices(editor *ed) {
    engine_device devices[ENGINE_MAX_DEVICES];
    uint32_t count = engine_devices(ed->play.engine, devices);
    page_add_notice(ed, ed->play.view.status);
    if (ed->play.view.address[0])
        page_add_notice(ed, ed->play.view.address);
    for (uint32_t i = 0; i < count; i++)
        page_add(ed, devices[i].name, LINE("audio %s", devices[i].name), 0, "%u Hz%s%s",
                 devices[i].rate, devices[i].is_default ? ", the default" : "",
                 devices[i].in_use ? ", in use" : "");
    midi_port_list(MIDI_OUT, add_asid_port, ed);
    page_add(ed, "automatic", "audio default", 0, "chiptrq ssh's link, or else the default device");
    page_add(ed, "web", "audio web", 0, "a web page, reached through ssh -L");
    page_add(ed, "none", "audio none", 0, "no sound; the song goes by the clock");
}

void open_devices(editor *ed) {
    static const page_kind devices = {"Audio", "Enter chooses", fill_devices, .stays = false};
    page_open(ed, &devices, 0, "");
}

void choose_audio(editor *ed, const char *text) {
    ctq_report report = {0};
    if (!*text)
        open_devices(ed);
    else if (engine_set_audio(ed->play.engine, strcmp(text, "default") == 0 ? NULL : text, &report))
        ed->play.announces = true;
    editor_report(ed, NULL, &report);
}

void choose_midi(editor *ed, const char *text) {
    static const page_kind ports = {"MIDI", "Enter chooses", fill_midi_ports, .stays = false};
    if (!*text) {
        page_open(ed, &ports, 0, "");
        return;
    }
    char path[PROMPT_SIZE];
    ctq_report report = {0};
    bool closing = strcmp(text, "none") == 0;
    command_path(text, path);
    if (engine_set_midi(ed->play.engine, closing ? NULL : path, &report))
        editor_say(ed, closing ? "MIDI is off" : "Listening to MIDI");
    editor_report(ed, NULL, &report);
}

void complete_devices(editor *ed, completion *c) {
    engine_device devices[ENGINE_MAX_DEVICES];
    uint32_t count = engine_devices(ed->play.engine, devices);
    for (uint32_t i = 0; i < count; i++)
        complete_offer(c, devices[i].name, "");
    complete_offer(c, "web", "");
    complete_offer(c, "none", "");
}
