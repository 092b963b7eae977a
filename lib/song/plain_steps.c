// Spells out empty and repeated steps, for songs in step and for formats that have neither.

#include "chiptrq/edit.h"
#include "lib/song/parts.h"

// Where the step starts once the repeats before it are spelt out.
static uint32_t spelt_place(const ctq_order *order, uint32_t step) {
    uint32_t place = step;
    for (uint32_t i = 0; i < step && i < order->length; i++)
        place += order->steps[i].repeats;
    return place;
}

static bool repeats_fit(const ctq_module *module, const ctq_song *song, ctq_report *report) {
    for (uint32_t track = 0; track < ctq_track_count(module); track++)
        if (spelt_place(&song->orders[track], song->orders[track].length) > CTQ_MAX_STEPS)
            return ctq_fail(report, "with its repeats spelt out, the song has more than %d steps",
                            CTQ_MAX_STEPS);
    for (uint32_t step = 0; step < song->orders[0].length; step++)
        if (song->master[step].command == CTQ_MASTER_JUMP &&
            spelt_place(&song->orders[0], song->master[step].argument) > UINT8_MAX)
            return ctq_fail(report, "with the repeats spelt out, step %02X jumps past FF", step);
    return true;
}

// A jump acts after the last time that its step is played, and all else at the first.
static void spell_master(ctq_song *song) {
    const ctq_order *order = &song->orders[0];
    for (uint32_t step = order->length; step-- > 0;) {
        ctq_master master = song->master[step];
        ctq_master *first = &song->master[spelt_place(order, step)];
        ctq_master *last = first + order->steps[step].repeats;
        for (ctq_master *at = first; at <= last; at++)
            *at = (ctq_master){0};
        *first = master;
        if (master.command == CTQ_MASTER_JUMP) {
            first->command = 0;
            first->argument = 0;
            last->command = CTQ_MASTER_JUMP;
            last->argument = (uint8_t)spelt_place(order, master.argument);
        }
    }
}

static void spell_repeats(const ctq_module *module, ctq_song *song) {
    spell_master(song);
    for (ctq_order *order = song->orders; order < song->orders + ctq_track_count(module); order++) {
        uint32_t length = spelt_place(order, order->length);
        if (order->loop != CTQ_NO_LOOP)
            order->loop = (uint16_t)spelt_place(order, order->loop);
        for (uint32_t step = order->length, place = length; step-- > 0;) {
            ctq_step once = order->steps[step];
            uint32_t times = once.repeats + 1U;
            once.repeats = 0;
            while (times-- > 0)
                order->steps[--place] = once;
        }
        order->length = (uint16_t)length;
    }
}

static void pad_orders(const ctq_module *module, ctq_song *song) {
    ctq_order longest = song->orders[0];
    for (uint32_t track = 1; track < ctq_track_count(module); track++)
        longest = song->orders[track].length > longest.length ? song->orders[track] : longest;
    for (uint32_t step = song->orders[0].length; step < longest.length; step++)
        song->master[step] = (ctq_master){0};
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        for (uint32_t step = order->length, again = order->loop; step < longest.length; step++)
            order->steps[step] =
                order->loop == CTQ_NO_LOOP ? (ctq_step){.empty = true} : order->steps[again++];
        order->length = longest.length;
        order->loop = longest.loop;
    }
}

bool ctq_try_free_running(ctq_module *module, ctq_song *song, bool free_running,
                          ctq_report *report) {
    if (!free_running) {
        if (!repeats_fit(module, song, report))
            return false;
        spell_repeats(module, song);
        pad_orders(module, song);
    }
    song->free_running = free_running;
    return true;
}

void ctq_set_free_running(ctq_module *module, ctq_song *song, bool free_running) {
    ctq_try_free_running(module, song, free_running, NULL);
}

// A pattern with no cells if the track's set has one, played or not; else one that can be made so.
static int32_t rest_pattern(const ctq_module *module, uint32_t track) {
    uint8_t voices[CTQ_MAX_PATTERNS];
    pattern_voices(module, track, voices);
    const ctq_pattern *set = ctq_track_patterns(module, track);
    for (int32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
        if (voices[i] ? set[i].length == 0 : ctq_pattern_is_empty(&set[i]))
            return i;
    return -1;
}

static bool fill_empty_steps(ctq_module *module, ctq_song *song, ctq_report *report) {
    for (uint32_t track = 0; track < ctq_track_count(module); track++) {
        ctq_order *order = &song->orders[track];
        int32_t rest = -1;
        for (ctq_step *step = order->steps; step < order->steps + order->length; step++) {
            if (!step->empty)
                continue;
            if (rest < 0 && (rest = rest_pattern(module, track)) < 0)
                return ctq_fail(report, "no pattern is free to stand for an empty step");
            ctq_pattern_resize(&ctq_track_patterns(module, track)[rest], 0);
            *step = (ctq_step){.pattern = (uint8_t)rest, .transpose = step->transpose};
        }
    }
    return true;
}

ctq_module *ctq_module_plain(const ctq_module *module, ctq_report *report) {
    ctq_module *plain = ctq_module_copy(module);
    bool good = plain || ctq_fail_memory(report);
    ctq_pattern *pattern = NULL;
    for (uint32_t i = 0; plain && (pattern = module_pattern(plain, i)); i++)
        pattern->hidden = 0;
    for (uint32_t i = 0; plain && good && i < plain->song_count; i++) {
        good = repeats_fit(plain, plain->songs[i], report);
        if (good)
            spell_repeats(plain, plain->songs[i]);
        good = good && fill_empty_steps(plain, plain->songs[i], report);
    }
    if (good)
        return plain;
    ctq_module_free(plain);
    return NULL;
}
