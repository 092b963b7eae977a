#include "drivers/newplayer/describe.h"

#include <stdio.h>

const ctq_voice np_voices[NP_VOICES] = {
    {.name = "voice 1", .label = "1", .last_note = NP_NOTES - 1},
    {.name = "voice 2", .label = "2", .last_note = NP_NOTES - 1},
    {.name = "voice 3", .label = "3", .last_note = NP_NOTES - 1},
};

const ctq_field np_wave_fields[NP_WAVE_FIELDS] = {
    {.name = "NT", .hint = "semitones up; from 80 a fixed note; 7F jumps", .max = 0xff},
    {.name = "WF", .hint = "waveform and gate, or the row to jump to", .max = 0xff},
};

const ctq_field np_pulse_fields[NP_PROGRAM_SIZE] = {
    {.name = "PW", .hint = "width, its digits swapped; FF keeps it", .max = 0xff},
    {.name = "ST", .hint = "change each frame", .max = 0xff},
    {.name = "FR", .hint = "frames; add 80 to sweep down", .max = 0xff},
    {.name = "NX", .hint = "the next row, times 4", .max = 0xff, .link = NP_TO_PULSE},
};

const ctq_field np_filter_fields[NP_PROGRAM_SIZE] = {
    {.name = "CO", .hint = "cutoff; FF keeps it", .max = 0xff},
    {.name = "ST", .hint = "change each frame; from 80 up it falls", .max = 0xff},
    {.name = "FR", .hint = "frames", .max = 0xff},
    {.name = "NX", .hint = "the next row, times 4", .max = 0xff, .link = NP_TO_FILTER},
};

const ctq_field np_super_fields[NP_SUPER_FIELDS] = {
    {.name = "CM", .hint = "command", .max = 0xff},
    {.name = "AR", .hint = "argument", .max = 0xff},
};

const ctq_field np_tuning_fields[NP_TUNING_FIELDS] = {
    {.name = "FREQ", .hint = "the frequency register; 0 for the standard pitch", .max = 0xffff},
    {.name = "LO",
     .hint = "above B-7: the player's variable that the low byte follows",
     .max = 0xff},
    {.name = "HI",
     .hint = "above B-7: the player's variable that the high byte follows",
     .max = 0xff},
};

const ctq_field np_leftover_fields[NP_LEFTOVER_FIELDS] = {
    {.name = "IT", .hint = "which of the player's variables", .max = NP_LEFTOVER_END - 1},
    {.name = "V", .hint = "voice, from 0", .max = NP_VOICES - 1},
    {.name = "VAL", .hint = "its value", .max = 0xffff},
};

ctq_link np_wave_link(const ctq_row *row, uint32_t field) {
    bool jumps = field == NP_WAVE_FORM && row->values[NP_WAVE_NOTE] == NP_WAVE_JUMP;
    return jumps ? (ctq_link)NP_TO_WAVE : (ctq_link){0};
}

bool np_wave_falls_through(const ctq_row *row) {
    return row->values[NP_WAVE_NOTE] != NP_WAVE_JUMP && row->values[NP_WAVE_NOTE] != NP_WAVE_STAY;
}

ctq_link np_leftover_link(const ctq_row *row, uint32_t field) {
    switch (field == NP_LEFTOVER_VALUE ? row->values[NP_LEFTOVER_ITEM] : NP_LEFT_NOTHING) {
    case NP_LEFT_INSTRUMENT:
    case NP_LEFT_NEXT_INSTRUMENT:
        return (ctq_link)NP_TO_INSTRUMENT(0);
    case NP_LEFT_WAVE_ROW:
        return (ctq_link)NP_TO_WAVE;
    case NP_LEFT_PULSE_AT:
        return (ctq_link)NP_TO_PULSE;
    case NP_LEFT_FILTER_AT:
        return (ctq_link)NP_TO_FILTER;
    default:
        return (ctq_link){0};
    }
}

static const np_super_kind *find_super(const np_super_kind *kinds, const ctq_row *row) {
    uint8_t command = (uint8_t)row->values[NP_SUPER_COMMAND];
    while (command < kinds->first || command > kinds->last)
        kinds++;
    return kinds;
}

ctq_link np_super_link(const np_super_kind *kinds, const ctq_row *row, uint32_t field) {
    const np_super_kind *kind = find_super(kinds, row);
    return field == NP_SUPER_COMMAND ? kind->command : kind->argument;
}

ctq_gist np_super_gist(const np_super_kind *kinds, const ctq_row *row, int32_t pitch) {
    const np_super_kind *kind = find_super(kinds, row);
    np_super super = {(uint8_t)row->values[NP_SUPER_COMMAND],
                      (uint8_t)row->values[NP_SUPER_ARGUMENT]};
    return kind->gist ? kind->gist(super, pitch) : (ctq_gist){0};
}

void np_explain_super(const np_super_kind *kinds, const ctq_row *row, uint32_t field, char *out,
                      size_t size) {
    (void)field;
    snprintf(out, size, "%s", find_super(kinds, row)->hint);
}

void np_explain_instrument(const ctq_field *fields, const ctq_row *row, uint32_t field, char *out,
                           size_t size) {
    unsigned high = row->values[field] >> 4 & 0x0f;
    unsigned fall_ms = np_fall_ms(row->values[field]);
    if (field == NP_ATTACK_DECAY)
        snprintf(out, size, "attack %u ms, decay %u ms", np_attack_ms(high), fall_ms);
    else if (field == NP_SUSTAIN_RELEASE)
        snprintf(out, size, "sustain at %u of 15, release %u ms", high, fall_ms);
    else
        snprintf(out, size, "%s", fields[field].hint);
}

void np_explain_waveform(unsigned control, char *out, size_t size) {
    static const char *const bits[8] = {"gate",     "sync",     "ring",  "test",
                                        "triangle", "sawtooth", "pulse", "noise"};
    size_t used = (size_t)snprintf(out, size, "%s", control & 0xf0 ? "" : "no waveform");
    for (unsigned bit = 8; bit-- > 0 && used < size;)
        if (control >> bit & 1)
            used += (size_t)snprintf(out + used, size - used, "%s%s", used ? " + " : "", bits[bit]);
}

void np_explain_wave(const ctq_row *row, uint32_t field, char *out, size_t size) {
    unsigned note = row->values[NP_WAVE_NOTE];
    char name[CTQ_NOTE_NAME_SIZE];
    ctq_note_name(&np_voices[0], (uint8_t)(note % NP_PITCHES), name);
    if (note == NP_WAVE_JUMP)
        snprintf(out, size, "jump to row %02X", row->values[NP_WAVE_FORM]);
    else if (note == NP_WAVE_STAY)
        snprintf(out, size, "stay on the row above");
    else if (field == NP_WAVE_FORM)
        np_explain_waveform(row->values[field], out, size);
    else if (note >= NP_WAVE_FIXED)
        snprintf(out, size, "the fixed note %s", name);
    else
        snprintf(out, size, "%u semitones up (from 80 a fixed note; 7F jumps)", note);
}

void np_explain_wave_commands(const np_wave_command *commands, const ctq_row *row, uint32_t field,
                              char *out, size_t size) {
    while (commands->hint && commands->note != row->values[NP_WAVE_NOTE])
        commands++;
    if (commands->hint)
        snprintf(out, size, "%s", commands->hint);
    else
        np_explain_wave(row, field, out, size);
}

bool np_wave_runs_to_a_jump(const ctq_row *row) {
    return row->values[NP_WAVE_NOTE] != NP_WAVE_JUMP;
}

static void explain_next(const ctq_row *row, char *out, size_t size) {
    snprintf(out, size, "then row %02X (a pointer is 4 times its row)",
             row->values[NP_NEXT] / NP_PROGRAM_SIZE);
}

void np_explain_pulse(const ctq_row *row, uint32_t field, char *out, size_t size) {
    unsigned value = row->values[NP_VALUE];
    unsigned frames = row->values[NP_FRAMES];
    if (field == NP_NEXT)
        explain_next(row, out, size);
    else if (field != NP_VALUE)
        snprintf(out, size, "the width %s by %02X a frame, for %u frames (add 80 to FR to fall)",
                 frames & NP_PULSE_DOWN ? "falls" : "rises", row->values[NP_STEP],
                 frames % NP_PULSE_DOWN + 1);
    else if (value == NP_KEEP)
        snprintf(out, size, "keep the pulse width");
    else
        snprintf(out, size, "set the pulse width to %X%X0 (FF keeps it)", value & 0x0f, value >> 4);
}

void np_explain_filter(const ctq_row *row, uint32_t field, char *out, size_t size) {
    int step = row->values[NP_STEP] < 0x80 ? row->values[NP_STEP] : row->values[NP_STEP] - 0x100;
    if (field == NP_NEXT)
        explain_next(row, out, size);
    else if (field == NP_STEP)
        snprintf(out, size, "the cutoff changes by %+d a frame (from 80 up it falls)", step);
    else if (field == NP_FRAMES)
        snprintf(out, size, "frames until the next row, up to 7F");
    else if (row->values[NP_VALUE] == NP_KEEP)
        snprintf(out, size, "keep the cutoff");
    else
        snprintf(out, size, "set the cutoff to %02X (FF keeps it)", row->values[NP_VALUE]);
}

void np_explain_leftover(const ctq_row *row, uint32_t field, char *out, size_t size) {
#define WORDS(name, member, words) [name] = (words),
    static const char *const items[] = {[NP_LEFT_NOTHING] = "nothing", NP_LEFTOVER_ITEMS(WORDS)};
#undef WORDS
    (void)field;
    unsigned item = row->values[NP_LEFTOVER_ITEM] % NP_LEFTOVER_END;
    if (item == NP_LEFT_NOTHING || item >= NP_FIRST_CHIP_LEFTOVER)
        snprintf(out, size, "before the first row: %s", items[item]);
    else
        snprintf(out, size, "before the first row: voice %u's %s",
                 row->values[NP_LEFTOVER_VOICE] + 1U, items[item]);
}

const char *np_pass_name(uint32_t bits) {
    static const char *const names[8] = {
        "no pass",   "low-pass", "band-pass",           "low- and band-pass",
        "high-pass", "notch",    "band- and high-pass", "all three passes"};
    return names[bits & 7];
}
