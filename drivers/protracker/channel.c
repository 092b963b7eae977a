#include "drivers/protracker/channel.h"

#include "drivers/sine.h"

enum {
    AMIGA_MIN_PERIOD = 113,
    AMIGA_MAX_PERIOD = 856,
    WIDE_MIN_PERIOD = 28,
    WIDE_MAX_PERIOD = 6848,
    OFFSET_WORDS = 128,
    SHAPE_SINE = 0,
    SHAPE_RAMP = 1,
    SHAPE_RUNS_ON = 4, // a new note does not reset the oscillator
    SECOND_HALF = 0x80,
};

static int32_t clamp(int32_t value, int32_t low, int32_t high) {
    return value < low ? low : value > high ? high : value;
}

static bool has_note(const paula_channel *channel) {
    return channel->cell.note <= CTQ_LAST_NOTE;
}

static bool has_extended(const paula_channel *channel, uint32_t which) {
    return channel->cell.command == COMMAND_EXTENDED && channel->cell.argument >> 4 == which;
}

static bool has_delayed_note(const paula_channel *channel) {
    return has_note(channel) && has_extended(channel, EXTENDED_DELAY);
}

static bool has_amiga_quirks(const channel_rules *rules) {
    return rules->player != PLAYER_FASTTRACKER;
}

// A note that ProTracker does not have is not held to its range.
static bool keeps_amiga_range(const paula_channel *channel, const channel_rules *rules) {
    return rules->range == RANGE_AMIGA && paula_is_amiga_note(channel->note);
}

// Samples.

static void take_sample(paula_channel *channel, const channel_rules *rules, uint32_t index) {
    const ctq_row *sample = &rules->samples[index];
    paula_loop loop = paula_sample_loop(sample);
    uint32_t address = (index + 1) * SAMPLE_SLOT;

    channel->sample = (uint8_t)(index + 1);
    channel->finetune = sample->values[SAMPLE_FINETUNE] & 15;
    channel->volume = (uint8_t)clamp(sample->values[SAMPLE_VOLUME], 0, PAULA_FULL_VOLUME);
    channel->loop = (dma_block){address + 2 * loop.start, loop.length};
    channel->attack = (dma_block){address, sample->sample_size / 2};
    if (loop.length == 0)
        return;
    // Quirk, whole sample first: a loop at the very start waits until the whole sample has played.
    if (loop.start > 0 || rules->player != PLAYER_PROTRACKER)
        channel->attack.words = loop.start + loop.length;
    if (rules->player == PLAYER_SOUNDTRACKER)
        channel->attack = channel->loop;
}

// An offset past the end leaves one word, and so goes straight to the loop.
static dma_block skip_ahead(dma_block block, uint32_t offset) {
    uint32_t words = offset * OFFSET_WORDS;
    if (words >= block.words)
        return (dma_block){0};
    return (dma_block){block.address + 2 * words, block.words - words};
}

static void restart(paula_channel *channel) {
    channel->restart = true;
    channel->restart_block = channel->attack;
    channel->heard_loop = channel->loop;
    channel->loop_once = false;
    channel->heard_period = channel->period;
}

// Quirk, double offset: 9xx moves the start of the sample until the next sample number, and on a
// row with a note it does so twice, before the note starts and after.
static void apply_offset(paula_channel *channel, const channel_rules *rules) {
    if (channel->cell.argument != 0)
        channel->offset = channel->cell.argument;
    if (has_note(channel))
        channel->restart_block = skip_ahead(channel->attack, channel->offset);
    if (has_amiga_quirks(rules))
        channel->attack = skip_ahead(has_note(channel) ? channel->restart_block : channel->attack,
                                     channel->offset);
}

// Pitch.

static void slide(paula_channel *channel, const channel_rules *rules, int32_t change) {
    if (channel->period == 0)
        return;
    bool amiga = keeps_amiga_range(channel, rules);
    // Only the limit ahead is checked: finetune may have put the note past the other.
    int32_t low = change > 0 ? 0 : amiga ? AMIGA_MIN_PERIOD : WIDE_MIN_PERIOD;
    int32_t high = change < 0 ? UINT16_MAX : amiga ? AMIGA_MAX_PERIOD : WIDE_MAX_PERIOD;
    if (change != 0)
        channel->period = (uint16_t)clamp(channel->period + change, low, high);
    channel->heard_period = channel->period;
}

// Quirk, arpeggio wrap: past its top note ProTracker reads on in its table, where it finds a
// period of 0 and then the lowest notes of the next finetune.
static void arpeggiate(paula_channel *channel, const channel_rules *rules) {
    uint32_t phase = channel->tick % 3;
    channel->heard_period = channel->period;
    if (phase == 0 || channel->cell.argument == 0 || channel->period == 0)
        return;
    uint32_t note = paula_note_at_or_above(channel->period, channel->finetune) +
                    (phase == 1 ? channel->cell.argument >> 4 : channel->cell.argument & 15U);
    uint32_t gap = PAULA_LAST_AMIGA_NOTE + 1;
    if (note < gap || !keeps_amiga_range(channel, rules))
        channel->heard_period = paula_period(note, channel->finetune);
    else if (note == gap)
        channel->heard_period = 0;
    else
        channel->heard_period =
            paula_period(PAULA_FIRST_AMIGA_NOTE + note - gap - 1, channel->finetune + 1U);
}

static void aim_glide(paula_channel *channel) {
    uint16_t target = paula_period(channel->cell.note, channel->finetune);
    channel->glide_up = target < channel->period;
    channel->glide_target = target == channel->period ? 0 : target;
}

// Quirk, lasting target: a new note leaves the target in place; only reaching it clears it.
// Quirk, fixed direction: if that note is on the target's other side, the glide arrives at once.
static void glide(paula_channel *channel, const channel_rules *rules) {
    int32_t target = channel->glide_target;
    if (target == 0 || channel->period == 0)
        return;
    bool up = has_amiga_quirks(rules) ? channel->glide_up : target < channel->period;
    int32_t period = channel->period + (up ? -channel->glide_speed : channel->glide_speed);
    if (up ? period <= target : period >= target) {
        period = target;
        channel->glide_target = 0;
    }
    channel->period = channel->heard_period = (uint16_t)period;
    if (channel->glissando)
        channel->heard_period = paula_period(
            paula_note_at_or_above(channel->period, channel->finetune), channel->finetune);
}

// Oscillators.

static void set_oscillator(oscillator *wave, uint8_t argument) {
    if (argument >> 4 != 0)
        wave->speed = argument >> 4;
    if ((argument & 15) != 0)
        wave->depth = argument & 15;
}

// From -255 to 255, times the depth. The ramp falls where `ramp_position` is in its second half.
static int32_t swing(const oscillator *wave, uint8_t ramp_position) {
    int32_t phase = wave->position >> 2 & 31;
    int32_t size = 255;
    if ((wave->shape & 3) == SHAPE_SINE)
        size = sine_size((uint32_t)phase);
    else if ((wave->shape & 3) == SHAPE_RAMP)
        size = ramp_position & SECOND_HALF ? 255 - 8 * phase : 8 * phase;
    return (wave->position & SECOND_HALF ? -size : size) * wave->depth;
}

static void advance(oscillator *wave) {
    wave->position = (uint8_t)(wave->position + 4 * wave->speed);
}

static void rewind_oscillator(oscillator *wave) {
    if (!(wave->shape & SHAPE_RUNS_ON))
        wave->position = 0;
}

static void vibrate(paula_channel *channel) {
    int32_t change = swing(&channel->vibrato, channel->vibrato.position) / 128;
    if (channel->period != 0)
        channel->heard_period = (uint16_t)clamp(channel->period + change, 1, UINT16_MAX);
    advance(&channel->vibrato);
}

// Quirk, borrowed ramp: tremolo's ramp takes its direction from the vibrato's position.
static void tremble(paula_channel *channel) {
    int32_t change = swing(&channel->tremolo, channel->vibrato.position) / 64;
    channel->heard_volume = (uint8_t)clamp(channel->volume + change, 0, PAULA_FULL_VOLUME);
    advance(&channel->tremolo);
}

// Volume.

static void change_volume(paula_channel *channel, int32_t change) {
    channel->volume = (uint8_t)clamp(channel->volume + change, 0, PAULA_FULL_VOLUME);
}

static void fade(paula_channel *channel) {
    int32_t up = channel->cell.argument >> 4;
    change_volume(channel, up != 0 ? up : -(channel->cell.argument & 15));
}

// Rows and ticks.

static void run_extended_once(paula_channel *channel, const channel_rules *rules, uint8_t value) {
    switch (channel->cell.argument >> 4) {
    case EXTENDED_NUDGE_UP:
        slide(channel, rules, -value);
        break;
    case EXTENDED_NUDGE_DOWN:
        slide(channel, rules, value);
        break;
    case EXTENDED_GLISSANDO:
        channel->glissando = value != 0;
        break;
    case EXTENDED_VIBRATO_SHAPE:
        channel->vibrato.shape = value;
        break;
    case EXTENDED_TREMOLO_SHAPE:
        channel->tremolo.shape = value;
        break;
    case EXTENDED_LOUDER:
        change_volume(channel, value);
        break;
    case EXTENDED_SOFTER:
        change_volume(channel, -value);
        break;
    default:
        break;
    }
}

// Quirk, early settings: ProTracker took the sample and the period when the row began. So the old
// note has had the new volume since then, and if the delay outlasts the row, it gets the new pitch.
static void start_delayed_note(paula_channel *channel, const channel_rules *rules) {
    if (!has_amiga_quirks(rules)) {
        if (channel->cell.instrument < PAULA_SAMPLE_COUNT)
            take_sample(channel, rules, channel->cell.instrument);
        channel->note = channel->cell.note;
        channel->period = paula_period(channel->note, channel->finetune);
    }
    restart(channel);
}

// Quirk, held rows: ticks count from 0 again in each repeat of a row that EEx holds, so fine
// slides, delays and retriggers all happen again.
static void run_extended(paula_channel *channel, const channel_rules *rules) {
    uint8_t value = channel->cell.argument & 15;
    if (channel->tick == 0)
        run_extended_once(channel, rules, value);
    if (has_extended(channel, EXTENDED_CUT) && channel->tick == value)
        channel->volume = 0;
    if (has_delayed_note(channel) && channel->tick == value)
        start_delayed_note(channel, rules);
    if (has_extended(channel, EXTENDED_RETRIGGER) && value != 0 && channel->tick % value == 0 &&
        !(channel->tick == 0 && has_note(channel)) && channel->period != 0)
        restart(channel);
}

static void take_note(paula_channel *channel) {
    char command = channel->cell.command;
    channel->note = channel->cell.note;
    if (command == COMMAND_GLIDE || command == COMMAND_GLIDE_AND_FADE) {
        aim_glide(channel);
        return;
    }
    channel->period = paula_period(channel->note, channel->finetune);
    if (has_delayed_note(channel))
        return;
    rewind_oscillator(&channel->vibrato);
    rewind_oscillator(&channel->tremolo);
    restart(channel);
}

// Quirk, sample swap: a sample number with no new note still replaces the loop, so the new sample
// takes over when the old one runs out. One with no loop is played once if it follows a loop, and
// else not at all. FastTracker only takes the volume.
static void take_instrument(paula_channel *channel, const channel_rules *rules) {
    if (channel->cell.instrument >= PAULA_SAMPLE_COUNT)
        return;
    bool was_looping = channel->heard_loop.words > 0 && !channel->loop_once;
    take_sample(channel, rules, channel->cell.instrument);
    if (!has_amiga_quirks(rules))
        return;
    channel->loop_once = was_looping && channel->loop.words == 0 && !has_note(channel);
    channel->heard_loop = channel->loop_once ? channel->attack : channel->loop;
}

void channel_start_row(paula_channel *channel, const channel_rules *rules, ctq_cell cell) {
    channel->cell = cell;
    channel->tick = 0;
    bool waits = has_delayed_note(channel) && !has_amiga_quirks(rules);
    if (!waits)
        take_instrument(channel, rules);
    if (has_extended(channel, EXTENDED_FINETUNE))
        channel->finetune = cell.argument & 15;
    if (has_note(channel) && !waits)
        take_note(channel);
    else if (cell.note == CTQ_NOTE_OFF)
        channel->volume = 0;

    // Quirk, first-tick rest: vibrato and tremolo leave the first tick of a row alone.
    bool vibrates = cell.command == COMMAND_VIBRATO || cell.command == COMMAND_VIBRATO_AND_FADE;
    if (!has_delayed_note(channel) && (has_amiga_quirks(rules) || !vibrates))
        channel->heard_period = channel->period;

    if (cell.command == COMMAND_OFFSET)
        apply_offset(channel, rules);
    else if (cell.command == COMMAND_VOLUME)
        channel->volume = (uint8_t)clamp(cell.argument, 0, PAULA_FULL_VOLUME);
    else if (cell.command == COMMAND_EXTENDED)
        run_extended(channel, rules);
    channel->heard_volume = channel->volume;
}

void channel_tick(paula_channel *channel, const channel_rules *rules) {
    uint8_t argument = channel->cell.argument;
    switch (channel->cell.command) {
    case COMMAND_ARPEGGIO:
        arpeggiate(channel, rules);
        break;
    case COMMAND_SLIDE_UP:
        slide(channel, rules, -argument);
        break;
    case COMMAND_SLIDE_DOWN:
        slide(channel, rules, argument);
        break;
    case COMMAND_GLIDE:
        if (argument != 0)
            channel->glide_speed = argument;
        glide(channel, rules);
        break;
    case COMMAND_VIBRATO:
        set_oscillator(&channel->vibrato, argument);
        vibrate(channel);
        break;
    case COMMAND_GLIDE_AND_FADE:
        glide(channel, rules);
        fade(channel);
        break;
    case COMMAND_VIBRATO_AND_FADE:
        vibrate(channel);
        fade(channel);
        break;
    case COMMAND_TREMOLO:
        set_oscillator(&channel->tremolo, argument);
        tremble(channel);
        return;
    case COMMAND_FADE:
        fade(channel);
        break;
    case COMMAND_EXTENDED:
        run_extended(channel, rules);
        break;
    default:
        break;
    }
    channel->heard_volume = channel->volume;
}
