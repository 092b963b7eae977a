// A packed tune as a module: found through its player's code, and proved against it.

#include "formats/format.h"
#include "formats/jch/packed.h"
#include "formats/psid/psid.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const c64_tune *tune;
    jch_probe first; // the first song's, which the tables come from
    jch_probe probe;
    jch_unpacker unpacker;
    uint32_t speed_rows;
    uint32_t idle_calls[CTQ_MAX_SONGS];
    ctq_report report;
} unpacking;

static bool set_clock(const ctq_module *module, ctq_song *song, const jch_probe *probe,
                      ctq_report *report) {
    uint64_t frame_time = (uint64_t)probe->call_time * probe->calls;
    uint64_t video_time = module->chips[0].kind->frame_time[module->region];
    uint64_t rate = frame_time ? (1000 * CTQ_SECOND + frame_time / 2) / frame_time : 0;
    if (probe->calls != 1 && probe->calls != 2 && probe->calls != 4)
        return ctq_fail(report, "its player is called %u times a frame, not 1, 2 or 4",
                        probe->calls);
    if (rate < CTQ_MIN_RATE || rate > CTQ_MAX_RATE)
        return ctq_fail(report, "its frame rate is out of range");
    song->calls = (uint8_t)probe->calls;
    bool at_video_rate = frame_time + probe->calls * 2 >= video_time &&
                         frame_time <= video_time + probe->calls * 2; // except rounding
    song->rate = at_video_rate ? 0 : (uint32_t)rate;
    return true;
}

static bool read_song(unpacking *work, uint32_t index) {
    ctq_module *module = work->unpacker.module;
    ctq_report *report = &work->report;
    const jch_probe *probe = index ? &work->probe : &work->first;
    if (index && !jch_probe_song(&work->probe, work->tune, index, report))
        return false;
    if (probe->player != work->first.player)
        return ctq_fail(report, "its songs have different players");
    if (index && code_has(&work->first.code, "enabled")) // which is found with the build
        code_name(&work->probe.code, "enabled", code_value(&work->first.code, "enabled"));
    ctq_song *song = index ? ctq_module_add_song(module, report) : module->songs[0];
    jch_speeds speeds = probe->player->speeds(module, code_byte(&probe->code, "speed", 0));
    work->idle_calls[index] = probe->idle_calls;
    return song && set_clock(module, song, probe, report) &&
           jch_give_speeds(module, song, speeds, &work->speed_rows, report) &&
           jch_unpack_orders(&work->unpacker, &probe->code, song, report);
}

// Few tunes depend on what lies past the frequency table, or on rests and holds that change no
// gate. So a module has that clutter only if it is to be `literal`.
static bool read_module(unpacking *work, bool literal) {
    const ctq_program *program = &work->tune->program;
    jch_code *code = &work->first.code;
    ctq_module *module = ctq_module_new(work->first.player->kind);
    ctq_module_free(work->unpacker.module);
    work->unpacker = (jch_unpacker){.module = module, .literal = literal};
    work->speed_rows = 0;
    if (!module)
        return ctq_fail_memory(&work->report);
    memcpy(module->title, program->title, sizeof module->title);
    memcpy(module->author, program->author, sizeof module->author);
    module->region = program->region;
    module->chips[0].model = program->rig.chips[0].model;

    jch_read_tables(code, module);
    work->unpacker.manner = jch_read_build(&work->first, module);
    for (uint32_t song = 0; song < program->song_count; song++)
        if (!read_song(work, song))
            return false;
    if (work->first.player->free_clock)
        work->first.player->free_clock(module);
    module->first_song = program->first_song;
    code_name(code, "list_1", code_word(code, "order_low", "order_high", 0));
    jch_trim_tables(code, module);
    if (literal)
        jch_read_high_note_sources(code, work->first.player->high_note_sources, module);
    else
        jch_thin_out(module, work->unpacker.manner);
    return ctq_module_check(module, &work->report);
}

static bool prove_songs(const unpacking *work, ctq_report *report) {
    const ctq_module *module = work->unpacker.module;
    for (uint32_t song = 0; song < module->song_count; song++)
        if (!jch_prove(&work->tune->program, song, module, song, work->idle_calls[song], report))
            return false;
    return true;
}

static bool unpack(unpacking *work) {
    const ctq_program *program = &work->tune->program;
    if (!jch_probe_song(&work->first, work->tune, 0, &work->report))
        return false;
    if (program->rig.count != 1)
        return ctq_fail(&work->report, "it plays on more than one SID");
    if (program->song_count > CTQ_MAX_SONGS)
        return ctq_fail(&work->report, "it has more than %d songs", CTQ_MAX_SONGS);
    if (!read_module(work, false))
        return false;
    return prove_songs(work, NULL) || (read_module(work, true) && prove_songs(work, &work->report));
}

ctq_module *jch_unpack(c64_tune *tune, ctq_report *report) {
    unpacking *work = calloc(1, sizeof *work);
    if (!work) {
        format_not_editable(&tune->program, "out of memory", report);
        return NULL;
    }
    work->tune = tune;
    bool proved = unpack(work);
    ctq_module *module = work->unpacker.module;
    if (!proved) {
        format_not_editable(&tune->program, work->report.error, report);
        ctq_module_free(module);
        module = NULL;
    }
    free(work);
    return module;
}
