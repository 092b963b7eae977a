// Runs a tune up to its first row, to see which player it has and what state that starts in.

#include "formats/jch/song.h"
#include "formats/machines/host.h"

#include <string.h>

enum {
    MAX_IDLE_CALLS = 4, // by which two traces may differ and still be the same
    MAX_CALLS = 16,     // to a frame
    CODE_BEFORE_PLAY = 0x100,
};

static bool find_all(jch_code *code, const char *const *patterns) {
    for (; *patterns; patterns++)
        if (!code_find(code, *patterns))
            return false;
    return true;
}

static bool recognise(jch_probe *probe, const c64_tune *tune, ctq_report *report) {
    const jch_player *nearest = NULL;
    for (uint32_t i = 0; jch_player_at(i); i++) {
        probe->player = jch_player_at(i);
        probe->code = (jch_code){.memory = probe->memory,
                                 .origin = (uint16_t)(tune->play - CODE_BEFORE_PLAY)};
        const char *const *signature = probe->player->signature;
        if (!signature || !code_find(&probe->code, signature[0]))
            continue;
        if (find_all(&probe->code, signature + 1))
            return true;
        nearest = nearest ? nearest : probe->player;
    }
    if (nearest)
        return ctq_fail(report, "its player is like NewPlayer %s, but no build that chiptrq knows",
                        nearest->version);
    return ctq_fail(report, "its player is no NewPlayer that chiptrq has a driver for");
}

static bool call(jch_probe *probe, ctq_source *source, uint8_t *clock, ctq_report *report) {
    ctq_frame frame;
    if (source->next(source, &frame, report) == CTQ_FAILED)
        return false;
    probe->call_time = frame.duration;
    *clock = host_memory(source)[code_value(&probe->code, "clock")];
    return true;
}

static bool run_to_first_row(jch_probe *probe, ctq_source *source, ctq_report *report) {
    uint8_t clock;
    for (probe->idle_calls = 0;; probe->idle_calls++) {
        if (probe->idle_calls > MAX_IDLE_CALLS)
            return ctq_fail(report, "its player waits too long before the first row");
        memcpy(probe->memory, host_memory(source), CODE_MEMORY_SIZE);
        if (!call(probe, source, &clock, report))
            return false;
        if (clock == probe->player->first_clock)
            break;
    }
    for (probe->calls = 0; clock == probe->player->first_clock && probe->calls < MAX_CALLS;
         probe->calls++)
        if (!call(probe, source, &clock, report))
            return false;
    return true;
}

bool jch_probe_song(jch_probe *probe, const c64_tune *tune, uint32_t song, ctq_report *report) {
    ctq_source *source = tune->program.open(&tune->program, song, report);
    ctq_frame set_up;
    bool done = source && source->next(source, &set_up, report) != CTQ_FAILED;
    if (done) {
        memcpy(probe->memory, host_memory(source), CODE_MEMORY_SIZE);
        done = recognise(probe, tune, report) && run_to_first_row(probe, source, report);
    }
    ctq_source_free(source);
    return done;
}

static void read_leftover(const jch_code *code, ctq_module *module, const jch_leftover *leftover,
                          uint32_t voice) {
    if (leftover->needs && !code_byte(code, leftover->needs, voice))
        return;
    uint32_t value = leftover->high ? code_word(code, leftover->name, leftover->high, voice)
                                    : code_byte(code, leftover->name, voice);
    if (leftover->divisor)
        value /= leftover->divisor;
    jch_leave(module, leftover->item, voice, (uint16_t)value);
}

jch_manner jch_read_build(jch_probe *probe, ctq_module *module) {
    const jch_player *player = probe->player;
    jch_manner manner = player->manner;
    if (player->read_build)
        player->read_build(&probe->code, module, &manner);
    for (const jch_leftover *next = player->leftovers; next->item != NP_LEFT_NOTHING; next++)
        for (uint32_t voice = 0; voice < (next->item < NP_FIRST_CHIP_LEFTOVER ? NP_VOICES : 1U);
             voice++)
            read_leftover(&probe->code, module, next, voice);
    return manner;
}
