// The ProTracker driver: it steers the song, and turns what the channels want into writes.

#include "drivers/protracker/invert.h"

enum { ALL_VOICES = (1 << PAULA_VOICES) - 1, SILENT_PERIOD = 428 };

typedef struct {
    paula_channel channel;
    inverter inversion;
    bool row_started; // in this frame
    bool has_played;
    float words_played; // since the note started, for a chip that joins late
    int16_t loop_row;
    uint8_t loops_left;
    uint16_t registers[PAULA_ONCE + 1]; // as last written
} paula_track;

typedef struct {
    paula_track tracks[PAULA_VOICES];
    inverted_bytes inverted;
    bool led;
    int16_t loops_to; // these two in this row; FLOW_UNSET for no loop
    bool holds_row;
    uint8_t tempo_due; // 0 for none
    bool tempo_waits;  // for the next frame
} paula_state;

static uint16_t setting(const driver_context *context, uint32_t which) {
    return context->tables[PAULA_SETTINGS][0].values[which];
}

static bool is_protracker(const driver_context *context) {
    return setting(context, SETTING_PLAYER) != PLAYER_FASTTRACKER;
}

static channel_rules rules_of(const driver_context *context) {
    return (channel_rules){context->tables[PAULA_SAMPLES], setting(context, SETTING_PLAYER),
                           setting(context, SETTING_RANGE)};
}

// Registers.

static void write_voice(paula_state *state, const driver_context *context, uint32_t voice,
                        uint32_t reg, uint32_t value) {
    uint16_t *last = &state->tracks[voice].registers[reg];
    if (*last == value)
        return;
    *last = (uint16_t)value;
    driver_write(context, (uint8_t)(voice * PAULA_VOICE_REGISTERS + reg), *last);
}

static void write_block(paula_state *state, const driver_context *context, uint32_t voice,
                        dma_block block) {
    if (block.words == 0)
        block = (dma_block){.address = 0, .words = 1};
    write_voice(state, context, voice, PAULA_LOCATION_HIGH, block.address >> 16);
    write_voice(state, context, voice, PAULA_LOCATION_LOW, block.address & 0xffff);
    write_voice(state, context, voice, PAULA_LENGTH, block.words);
}

static void write_track(paula_state *state, const driver_context *context, uint32_t voice) {
    paula_track *track = &state->tracks[voice];
    paula_channel *channel = &track->channel;
    uint32_t volume =
        (channel->heard_volume * context->master_volume + CTQ_FULL_VOLUME / 2U) / CTQ_FULL_VOLUME;
    track->has_played |= channel->restart;
    if (!track->has_played)
        return;
    write_voice(state, context, voice, PAULA_PERIOD, channel->heard_period);
    write_voice(state, context, voice, PAULA_VOLUME, volume);
    if (channel->restart) {
        driver_write(context, PAULA_DMA, (uint16_t)(1U << voice));
        write_block(state, context, voice, channel->restart_block);
        driver_write(context, PAULA_DMA, (uint16_t)(PAULA_DMA_SET | 1U << voice));
        channel->restart = false;
        track->words_played = 0;
    }
    write_block(state, context, voice, channel->heard_loop);
    write_voice(state, context, voice, PAULA_ONCE, channel->loop_once);
    if (channel->heard_period != 0)
        track->words_played += (float)context->call_time * (float)context->clock /
                               (2 * (float)CTQ_SECOND * (float)channel->heard_period);
}

// What is left of the block that the note started with; after that, its loop from the top.
static dma_block rest_of_note(const paula_track *track) {
    dma_block block = track->channel.restart_block;
    if (track->words_played >= (float)block.words)
        return track->channel.loop_once ? (dma_block){0} : track->channel.heard_loop;
    uint32_t words = (uint32_t)track->words_played;
    return (dma_block){block.address + 2 * words, block.words - words};
}

static void restate_track(paula_state *state, const driver_context *context, uint32_t voice) {
    paula_track *track = &state->tracks[voice];
    for (uint32_t reg = 0; reg <= PAULA_ONCE; reg++)
        driver_write(context, (uint8_t)(voice * PAULA_VOICE_REGISTERS + reg),
                     track->registers[reg]);
    if (!track->has_played)
        return;
    dma_block rest = rest_of_note(track);
    if (rest.words == 0 && track->channel.loop_once)
        track->channel.heard_loop = rest;
    write_block(state, context, voice, rest);
    driver_write(context, PAULA_DMA, (uint16_t)(PAULA_DMA_SET | 1U << voice));
    write_block(state, context, voice, track->channel.heard_loop);
}

static void paula_restate(void *opaque, const driver_context *context) {
    paula_state *state = opaque;
    driver_write(context, PAULA_DMA, ALL_VOICES);
    for (uint32_t voice = 0; voice < PAULA_VOICES; voice++)
        restate_track(state, context, voice);
    driver_write(context, PAULA_LED, state->led);
}

static void paula_start(void *opaque, const driver_context *context) {
    paula_state *state = opaque;
    for (uint32_t voice = 0; voice < PAULA_VOICES; voice++) {
        paula_track *track = &state->tracks[voice];
        track->channel.cell = CTQ_EMPTY_CELL;
        track->registers[PAULA_LENGTH] = 1;
        track->registers[PAULA_PERIOD] = SILENT_PERIOD;
    }
    state->loops_to = FLOW_UNSET;
    paula_restate(state, context);
}

static void paula_upload(void *opaque, const driver_context *context) {
    const paula_state *state = opaque;
    for (uint32_t index = 0; index < PAULA_SAMPLE_COUNT; index++) {
        const ctq_row *sample = &context->tables[PAULA_SAMPLES][index];
        if (sample->sample_size > 0)
            driver_upload(context, (index + 1) * SAMPLE_SLOT, sample->sample, sample->sample_size);
    }
    invert_upload(&state->inverted, context);
}

// Jumps, breaks, loops and tempo.

// Quirk, lasting loop count: nothing but E6x touches a track's loop row and count, not even
// leaving the pattern.
static void run_loop(paula_state *state, paula_track *track, uint8_t times) {
    track->loops_left = track->loops_left == 0 ? times : (uint8_t)(track->loops_left - 1);
    if (track->loops_left != 0)
        state->loops_to = track->loop_row;
}

// Whether any track has a note on a later row of this step, or in a later step.
static bool notes_follow(const driver_context *context, const driver_row *here) {
    for (uint32_t track = 0; track < ctq_track_count(context->module); track++) {
        const ctq_order *order = &context->song->orders[track];
        for (uint32_t step = here->step; step < order->length; step++) {
            const ctq_pattern *pattern =
                ctq_step_pattern(context->module, track, order->steps[step]);
            for (uint32_t row = step == here->step ? here->row + 1U : 0; row < pattern->length;
                 row++)
                if (pattern->cells[row].note <= CTQ_LAST_NOTE)
                    return true;
        }
    }
    return false;
}

// ProTracker stops at any F00, but other trackers pass over it, and their songs have stray ones.
// Quirk, late tempo: the timer takes a new tempo only when the row's first tick has run out.
static void set_speed(paula_state *state, const driver_context *context, const driver_row *row) {
    uint8_t argument = row->cell.argument;
    if (argument == 0) {
        context->flow->stop |= !notes_follow(context, row);
    } else if (argument < PAULA_FIRST_TEMPO || setting(context, SETTING_TIMING) == TIMING_VBLANK) {
        context->flow->row_frames = argument;
    } else {
        state->tempo_due = argument;
        state->tempo_waits = is_protracker(context);
    }
}

static void steer(paula_state *state, const driver_context *context, const driver_row *row) {
    paula_track *track = &state->tracks[row->voice];
    driver_flow *flow = context->flow;
    uint8_t argument = row->cell.argument;
    uint8_t value = argument & 15;
    switch (row->cell.command) {
    case COMMAND_JUMP: // Quirk, forgotten break: a jump drops the row of a break to its left
        flow->end_step = true;
        flow->jump_step = argument;
        flow->start_row = 0;
        break;
    case COMMAND_BREAK:
        flow->end_step = true;
        flow->start_row = (int16_t)paula_break_row(argument);
        break;
    case COMMAND_SPEED:
        set_speed(state, context, row);
        break;
    case COMMAND_SPEED_ROW:
        flow->speed_row = argument;
        break;
    case COMMAND_EXTENDED:
        if (argument >> 4 == EXTENDED_HOLD) {
            flow->repeats = value;
            state->holds_row = value != 0;
        } else if (argument >> 4 == EXTENDED_LOOP && value == 0) {
            track->loop_row = (int16_t)row->row;
        } else if (argument >> 4 == EXTENDED_LOOP) {
            run_loop(state, track, value);
        }
        break;
    default:
        break;
    }
}

// A loop is played out before a break or a jump on its row is taken.
// Quirk, skipped target: the repeats of a held row use up the row that it breaks or loops to.
static void settle_course(const paula_state *state, const driver_context *context, uint16_t step) {
    driver_flow *flow = context->flow;
    if (state->loops_to != FLOW_UNSET) {
        flow->end_step = false;
        flow->start_row = state->loops_to;
    }
    if (!state->holds_row || flow->start_row == FLOW_UNSET || !is_protracker(context))
        return;
    if (flow->start_row++ == PAULA_LAST_BREAK_ROW && flow->end_step) {
        flow->jump_step = (int16_t)(flow->jump_step == FLOW_UNSET ? step + 2 : flow->jump_step + 1);
        flow->start_row = 0;
    }
}

static void apply_tempo(paula_state *state, const driver_context *context) {
    if (state->tempo_due == 0 || state->tempo_waits)
        return;
    context->flow->frame_time =
        (uint32_t)(CTQ_SECOND * 1000 / ((uint64_t)PAULA_RATE_PER_BPM * state->tempo_due));
    state->tempo_due = 0;
}

static void paula_keep_time(void *opaque, const driver_context *context) {
    paula_state *state = opaque;
    apply_tempo(state, context);
    state->tempo_waits = false;
}

static uint32_t paula_flow_state(const void *opaque) {
    const paula_state *state = opaque;
    uint32_t digest = 0;
    for (uint32_t voice = 0; voice < PAULA_VOICES; voice++)
        digest = digest << 4 | state->tracks[voice].loops_left;
    return digest;
}

// Rows and frames.

static void run_chip_command(paula_state *state, paula_track *track, const driver_context *context,
                             ctq_cell cell) {
    if (cell.instrument != CTQ_NONE)
        track->inversion.position = 0;
    if (cell.command != COMMAND_EXTENDED || !is_protracker(context))
        return;
    if (cell.argument >> 4 == EXTENDED_FILTER) {
        state->led = !(cell.argument & 1);
        driver_write(context, PAULA_LED, state->led);
    } else if (cell.argument >> 4 == EXTENDED_INVERT) {
        track->inversion.speed = cell.argument & 15;
        invert_step(&track->inversion, &state->inverted, context, track->channel.sample);
    }
}

static void paula_row(void *opaque, const driver_context *context, const driver_row *row) {
    paula_state *state = opaque;
    paula_track *track = &state->tracks[row->voice];
    channel_rules rules = rules_of(context);
    ctq_cell cell = row->cell;
    if (cell.note <= CTQ_LAST_NOTE) {
        int32_t note = cell.note + row->transpose;
        cell.note = (uint8_t)(note < 0 ? 0 : note < PAULA_NOTES ? note : PAULA_NOTES - 1);
    }
    channel_start_row(&track->channel, &rules, cell);
    run_chip_command(state, track, context, cell);
    track->row_started = true;
    if (row->live)
        return;
    // At one frame a row, the tempo of the row before has yet to be applied.
    if (row->voice == 0) {
        apply_tempo(state, context);
        state->holds_row = false;
        state->loops_to = FLOW_UNSET;
    }
    steer(state, context, row);
    if (row->voice == PAULA_VOICES - 1)
        settle_course(state, context, row->step);
}

static void paula_frame(void *opaque, const driver_context *context) {
    paula_state *state = opaque;
    channel_rules rules = rules_of(context);
    bool repeats = context->playing && context->row_repeat > 0 && context->row_frame == 0;
    paula_keep_time(state, context);

    for (uint32_t voice = 0; voice < PAULA_VOICES; voice++) {
        paula_track *track = &state->tracks[voice];
        if (!track->row_started) {
            track->channel.tick = repeats ? 0 : track->channel.tick + 1;
            channel_tick(&track->channel, &rules);
            invert_step(&track->inversion, &state->inverted, context, track->channel.sample);
        }
        track->row_started = false;
        write_track(state, context, voice);
    }
}

// Each sample plays on to its end, or to that of its loop.
static void paula_end(void *opaque, const driver_context *context) {
    paula_state *state = opaque;
    (void)context;
    for (uint32_t voice = 0; voice < PAULA_VOICES; voice++) {
        state->tracks[voice].channel.cell = CTQ_EMPTY_CELL;
        state->tracks[voice].channel.heard_loop = (dma_block){0};
    }
}

const ctq_driver paula_driver = {
    .state_size = sizeof(paula_state),
    .measures_without_frames = true,
    .start = paula_start,
    .row = paula_row,
    .frame = paula_frame,
    .restate = paula_restate,
    .upload = paula_upload,
    .end = paula_end,
    .keep_time = paula_keep_time,
    .flow_state = paula_flow_state,
};
