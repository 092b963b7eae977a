#include "lib/player/progress.h"

void progress_start(song_progress *progress) {
    *progress = (song_progress){.step_is_new = true, .volume = CTQ_FULL_VOLUME};
}

void progress_move_to(song_progress *progress, uint16_t step, uint16_t row) {
    for (uint32_t track = 0; track < CTQ_MAX_TRACKS; track++)
        progress->next[track] = (track_cursor){.step = step, .row = row};
    progress->step_is_new = true;
}

static uint32_t cursor_count(const ctq_module *module, const ctq_song *song) {
    return song->free_running ? ctq_track_count(module) : 1;
}

const track_cursor *progress_next(const song_progress *progress, const ctq_song *song,
                                  uint32_t track) {
    return &progress->next[song->free_running ? track : 0];
}

track_set progress_ended(const song_progress *progress, const ctq_module *module,
                         const ctq_song *song) {
    track_set ended = 0;
    for (uint32_t track = ctq_track_count(module); track-- > 0;)
        ended = ended << 1 | progress_next(progress, song, track)->ended;
    return ended;
}

static ctq_master master_command(const song_progress *progress, const ctq_song *song) {
    uint16_t step = progress->next[0].step;
    bool silent = song->master_off || progress->next[0].ended || step >= song->orders[0].length;
    return silent ? (ctq_master){0} : song->master[step];
}

void progress_enter_step(song_progress *progress, const ctq_song *song, driver_flow *flow) {
    if (!progress->step_is_new)
        return;
    progress->step_is_new = false;
    ctq_master master = master_command(progress, song);
    if (master.command == CTQ_MASTER_VOLUME) {
        progress->volume = master.argument & CTQ_FULL_VOLUME;
    } else if (master.command == CTQ_MASTER_FADE) {
        progress->fade_period = master.argument;
        progress->fade_count = 0;
        progress->fade_direction = progress->volume ? -1 : 1;
    } else if (master.command == CTQ_MASTER_SPEED) {
        flow->speed_row = master.argument;
    }
}

static void step_fade(song_progress *progress) {
    if (!progress->fade_direction || ++progress->fade_count < progress->fade_period)
        return;
    progress->fade_count = 0;
    int32_t volume = progress->volume + progress->fade_direction;
    if (volume < 0 || volume > CTQ_FULL_VOLUME)
        progress->fade_direction = 0;
    else
        progress->volume = (uint8_t)volume;
}

static void go_to_step(track_cursor *cursor, const ctq_order *order, uint32_t step) {
    cursor->row = 0;
    cursor->pass = 0;
    if (step < order->length) {
        cursor->step = (uint16_t)step;
    } else if (order->loop < order->length) {
        cursor->step = order->loop;
        cursor->wrapped = true;
    } else {
        cursor->ended = true;
    }
}

// Where the master track sends the song from this step, or FLOW_UNSET for straight on.
static int32_t master_target(song_progress *progress, const ctq_song *song) {
    ctq_master master = master_command(progress, song);
    uint16_t step = progress->next[0].step;
    if (master.command == CTQ_MASTER_JUMP && master.argument < song->orders[0].length)
        return master.argument;
    if (master.command == CTQ_MASTER_REPEAT && ++progress->repeats <= master.argument)
        return step;
    if (master.command == CTQ_MASTER_SECTION && !progress->in_section) {
        progress->in_section = true;
        progress->section_start = step;
    } else if (master.command == CTQ_MASTER_SECTION && progress->section_start != step) {
        if (++progress->section_passes <= master.argument)
            return progress->section_start;
        progress->in_section = false;
        progress->section_start = 0;
        progress->section_passes = 0;
    }
    progress->repeats = 0;
    return FLOW_UNSET;
}

// The track's pattern is over. `target` is the step that a driver asks for, or FLOW_UNSET.
static void leave_pattern(song_progress *progress, const ctq_song *song, uint32_t track,
                          int32_t target) {
    track_cursor *cursor = &progress->next[track];
    const ctq_order *order = &song->orders[track];
    if (progress->loop_step) {
        target = cursor->step;
    } else if (target == FLOW_UNSET && song->free_running && cursor->step < order->length &&
               cursor->pass < order->steps[cursor->step].repeats) {
        cursor->pass++;
        cursor->row = 0;
        return;
    } else if (target == FLOW_UNSET && track == 0) {
        target = master_target(progress, song);
    }
    go_to_step(cursor, order, target == FLOW_UNSET ? cursor->step + 1U : (uint32_t)target);
    progress->step_is_new |= track == 0;
}

// The other tracks' patterns need only be looked at past the end of its own.
static bool has_row(const ctq_module *module, const ctq_song *song, uint32_t track, uint32_t step,
                    uint32_t row) {
    const ctq_order *order = &song->orders[track];
    return (step < order->length &&
            row < ctq_step_pattern(module, track, order->steps[step])->length) ||
           row < ctq_step_rows(module, song, track, step);
}

void progress_advance(song_progress *progress, const ctq_module *module, const ctq_song *song,
                      track_set tracks, const driver_flow *flow) {
    if (tracks & TRACK_BIT(0))
        step_fade(progress);
    for (uint32_t track = 0; track < cursor_count(module, song); track++) {
        track_cursor *cursor = &progress->next[track];
        if (cursor->ended || !(tracks & TRACK_BIT(track)))
            continue;
        bool placed = flow->start_row != FLOW_UNSET;
        if (flow->end_step ||
            (!placed && !has_row(module, song, track, cursor->step, ++cursor->row)))
            leave_pattern(progress, song, track, flow->end_step ? flow->jump_step : FLOW_UNSET);
        if (placed) {
            bool exists = has_row(module, song, track, cursor->step, (uint32_t)flow->start_row);
            cursor->row = exists ? (uint16_t)flow->start_row : 0;
        }
    }
}

void progress_skip(song_progress *progress, const ctq_module *module, const ctq_song *song,
                   track_set tracks) {
    for (uint32_t track = 0; tracks && track < cursor_count(module, song); track++)
        if (tracks & TRACK_BIT(track) && !progress->next[track].ended)
            leave_pattern(progress, song, track, FLOW_UNSET);
}

static uint64_t mix(uint64_t digest, uint64_t value) {
    digest = (digest ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return digest ^ digest >> 29;
}

uint64_t progress_digest(const song_progress *progress, const ctq_module *module,
                         const ctq_song *song) {
    uint64_t digest = mix(1, (uint64_t)progress->repeats << 16 | progress->section_passes);
    for (uint32_t track = 0; track < cursor_count(module, song); track++) {
        const track_cursor *cursor = &progress->next[track];
        uint64_t place = (uint64_t)cursor->pass << 32 | (uint32_t)cursor->step << 16 | cursor->row;
        digest = mix(digest, place << 1 | cursor->ended);
    }
    return digest;
}
