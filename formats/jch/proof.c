// Plays a module beside a tune's own code, and compares what the two make of a SID.

#include "chips/sid/registers.h"
#include "chiptrq/sequencer.h"
#include "formats/jch/song.h"

#include <stdio.h>
#include <string.h>

enum {
    SETTLING_CALLS = 4,     // left out if the code idles before its first row
    LEAST_SECONDS = 3 * 60, // a short loop may take many rounds to go astray
    MOST_SECONDS = 3 * CTQ_MAX_SECONDS,
    TAIL_SECONDS = 5, // after a song has stopped
    TEMPO_TOLERANCE = 1000,
};

// A SID's registers as a call leaves them, and what happened to its gates on the way.
typedef struct {
    uint8_t registers[SID_REGISTERS];
    uint32_t edges[NP_VOICES]; // a nibble for each change of the gate or the test bit
    uint32_t duration;
} sid_state;

static uint8_t bits_that_count(uint32_t reg) {
    if (reg == SID_CUTOFF_LOW)
        return 0x07;
    return reg < SID_CUTOFF_LOW && reg % SID_VOICE_REGISTERS == SID_WIDTH_HIGH ? 0x0f : 0xff;
}

static void apply(sid_state *sid, ctq_write write) {
    const uint32_t starters = SID_GATE | SID_TEST;
    uint32_t voice = write.reg / SID_VOICE_REGISTERS;
    if (write.reg >= SID_REGISTERS)
        return;
    if (voice < NP_VOICES && write.reg % SID_VOICE_REGISTERS == SID_CONTROL &&
        (write.value ^ sid->registers[write.reg]) & starters)
        sid->edges[voice] = sid->edges[voice] << 4 | (write.value & starters) | 2;
    sid->registers[write.reg] = (uint8_t)(write.value & bits_that_count(write.reg));
}

static ctq_status advance(ctq_source *source, sid_state *sid, ctq_report *report) {
    ctq_frame frame = {0};
    ctq_status status = source->next(source, &frame, report);
    memset(sid->edges, 0, sizeof sid->edges);
    sid->duration = frame.duration;
    for (uint32_t i = 0; i < frame.write_count; i++)
        apply(sid, frame.writes[i]);
    return status;
}

// What differs first, or NULL. `voice` is left at NP_VOICES for something of the whole chip's.
static const char *difference(const sid_state *own, const sid_state *ours, uint32_t *voice) {
    static const char *const of_voice[SID_VOICE_REGISTERS] = {
        "frequency", "frequency", "pulse width", "pulse width", "waveform", "envelope", "envelope"};
    static const char *const of_chip[] = {"cutoff", "cutoff", "filter routing", "volume"};
    for (uint32_t reg = 0; reg < SID_REGISTERS; reg++) {
        *voice = reg / SID_VOICE_REGISTERS;
        if (own->registers[reg] != ours->registers[reg])
            return (*voice < NP_VOICES ? of_voice : of_chip)[reg % SID_VOICE_REGISTERS];
    }
    for (*voice = 0; *voice < NP_VOICES; ++*voice)
        if (own->edges[*voice] != ours->edges[*voice])
            return "gate";
    uint32_t slack = own->duration / TEMPO_TOLERANCE;
    bool in_time =
        ours->duration + slack >= own->duration && ours->duration <= own->duration + slack;
    return in_time ? NULL : "tempo";
}

// The rows after which every voice has been round its loop twice.
static uint64_t rows_to_prove(const ctq_module *module, const ctq_song *song) {
    uint64_t most = 0;
    for (uint32_t track = 0; track < NP_VOICES; track++) {
        const ctq_order *order = &song->orders[track];
        uint64_t rows = 0;
        for (uint32_t step = 0; step < order->length; step++)
            rows += ctq_step_rows(module, song, track, step) * (step >= order->loop ? 2U : 1U);
        most = rows > most ? rows : most;
    }
    return most;
}

static bool compare(ctq_source *code, ctq_sequencer *sequencer, uint64_t rows, uint32_t lead,
                    uint32_t song, ctq_report *report) {
    ctq_source *driver = ctq_sequencer_source(sequencer);
    sid_state own = {0};
    sid_state ours = {0};
    for (uint32_t call = 0; call <= lead; call++)
        if (advance(code, &own, report) == CTQ_FAILED)
            return false;
    advance(driver, &ours, report);

    uint64_t end = MOST_SECONDS * CTQ_SECOND;
    for (uint64_t time = 0, call = lead; time < end; time += ours.duration, call++) {
        ctq_status status = advance(driver, &ours, report);
        if (status == CTQ_FAILED || advance(code, &own, report) == CTQ_FAILED)
            return false;
        uint32_t voice;
        const char *what = difference(&own, &ours, &voice);
        if (what && (lead == 0 || call >= SETTLING_CALLS)) {
            char whose[CTQ_NAME_SIZE] = "";
            if (voice < NP_VOICES)
                snprintf(whose, sizeof whose, ", voice %u", voice + 1);
            return ctq_fail(report, "the driver's %s differs from the tune's (song %u, frame %u%s)",
                            what, song, (unsigned)call, whose);
        }
        if (status == CTQ_ENDED && time + TAIL_SECONDS * CTQ_SECOND < end)
            end = time + TAIL_SECONDS * CTQ_SECOND;
        if (ctq_sequencer_position(sequencer)->rows > rows && time > LEAST_SECONDS * CTQ_SECOND)
            break;
    }
    return true;
}

bool jch_prove(const ctq_program *program, uint32_t own_song, const ctq_module *module,
               uint32_t song, uint32_t lead, ctq_report *report) {
    ctq_source *code = program->open(program, own_song, report);
    if (!code)
        return false;
    ctq_sequencer *sequencer = ctq_sequencer_new(module, song);
    uint64_t rows = rows_to_prove(module, module->songs[song]);
    bool same =
        sequencer ? compare(code, sequencer, rows, lead, song, report) : ctq_fail_memory(report);
    ctq_sequencer_free(sequencer);
    ctq_source_free(code);
    return same;
}
