#include "lib/player/walk.h"

void walk_start(song_walk *walk) {
    *walk = (song_walk){.step_is_new = true, .volume = CTQ_FULL_VOLUME};
}

void walk_place(song_walk *walk, uint16_t step, uint16_t row) {
    for (uint32_t track = 0; track < CTQ_MAX_TRACKS; track++)
        walk->next[track] = (walk_cursor){.step = step, .row = row};
    walk->step_is_new = true;
}

static uint32_t cursor_count(const ctq_module *module, const ctq_song *song) {
    return song->free_running ? ctq_track_count(module) : 1;
}

const walk_cursor *walk_next(const song_walk *walk, const ctq_song *song, uint32_t track) {
    return &walk->next[song->free_running ? track : 0];
}

bool walk_is_over(const song_walk *walk, const ctq_module *module, const ctq_song *song) {
    for (uint32_t track = 0; track < cursor_count(module, song); track++)
        if (!walk->next[track].ended)
            return false;
    return true;
}

static ctq_master master_command(const song_walk *walk, const ctq_song *song) {
    uint16_t step = walk->next[0].step;
    bool silent = song->master_off || walk->next[0].ended || step >= song->orders[0].length;
    return silent ? (ctq_master){0} : song->master[step];
}

void walk_enter_step(song_walk *walk, const ctq_song *song, driver_flow *flow) {
    if (!walk->step_is_new)
        return;
    walk->step_is_new = false;
    ctq_master master = master_command(walk, song);
    if (master.command == CTQ_MASTER_VOLUME) {
        walk->volume = master.argument & CTQ_FULL_VOLUME;
    } else if (master.command == CTQ_MASTER_FADE) {
        walk->fade_period = master.argument;
        walk->fade_count = 0;
        walk->fade_direction = walk->volume ? -1 : 1;
    } else if (master.command == CTQ_MASTER_SPEED) {
        flow->speed_row = master.argument;
    }
}

static void step_fade(song_walk *walk) {
    if (!walk->fade_direction || ++walk->fade_count < walk->fade_period)
        return;
    walk->fade_count = 0;
    int32_t volume = walk->volume + walk->fade_direction;
    if (volume < 0 || volume > CTQ_FULL_VOLUME)
        walk->fade_direction = 0;
    else
        walk->volume = (uint8_t)volume;
}

static void go_to_step(walk_cursor *cursor, const ctq_order *order, uint32_t step) {
    cursor->row = 0;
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
static int32_t master_target(song_walk *walk, const ctq_song *song) {
    ctq_master master = master_command(walk, song);
    uint16_t step = walk->next[0].step;
    if (master.command == CTQ_MASTER_JUMP && master.argument < song->orders[0].length)
        return master.argument;
    if (master.command == CTQ_MASTER_REPEAT && ++walk->repeats <= master.argument)
        return step;
    if (master.command == CTQ_MASTER_SECTION && !walk->in_section) {
        walk->in_section = true;
        walk->section_start = step;
    } else if (master.command == CTQ_MASTER_SECTION && walk->section_start != step) {
        if (++walk->section_passes <= master.argument)
            return walk->section_start;
        walk->in_section = false;
        walk->section_start = 0;
        walk->section_passes = 0;
    }
    walk->repeats = 0;
    return FLOW_UNSET;
}

static void leave_step(song_walk *walk, const ctq_song *song, uint32_t track,
                       const driver_flow *flow) {
    walk_cursor *cursor = &walk->next[track];
    int32_t target = FLOW_UNSET;
    if (walk->loop_step)
        target = cursor->step;
    else if (flow->end_step && flow->jump_step != FLOW_UNSET)
        target = flow->jump_step;
    else if (track == 0)
        target = master_target(walk, song);
    go_to_step(cursor, &song->orders[track],
               target == FLOW_UNSET ? cursor->step + 1U : (uint32_t)target);
    walk->step_is_new |= track == 0;
}

void walk_on(song_walk *walk, const ctq_module *module, const ctq_song *song,
             const driver_flow *flow) {
    step_fade(walk);
    for (uint32_t track = 0; track < cursor_count(module, song); track++) {
        walk_cursor *cursor = &walk->next[track];
        if (cursor->ended)
            continue;
        bool placed = flow->start_row != FLOW_UNSET;
        if (flow->end_step ||
            (!placed && ++cursor->row >= ctq_step_rows(module, song, track, cursor->step)))
            leave_step(walk, song, track, flow);
        if (placed) {
            bool exists =
                (uint32_t)flow->start_row < ctq_step_rows(module, song, track, cursor->step);
            cursor->row = exists ? (uint16_t)flow->start_row : 0;
        }
    }
}

static uint64_t mix(uint64_t digest, uint64_t value) {
    digest = (digest ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return digest ^ digest >> 29;
}

uint64_t walk_digest(const song_walk *walk, const ctq_module *module, const ctq_song *song) {
    uint64_t digest = mix(1, (uint64_t)walk->repeats << 16 | walk->section_passes);
    for (uint32_t track = 0; track < cursor_count(module, song); track++) {
        const walk_cursor *cursor = &walk->next[track];
        digest =
            mix(digest, (uint64_t)cursor->ended << 32 | (uint32_t)cursor->step << 16 | cursor->row);
    }
    return digest;
}
