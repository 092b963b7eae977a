// Notes above B-7.
//
// A player's frequency table has 96 notes, and its variables follow. A wave program that goes
// higher plays those as a frequency, and many published drums do. Where such a variable changes
// as the song plays, the tuning table names it, and its value is worked out here.

#include "drivers/newplayer/newplayer.h"

enum { HOLD_BYTE = 0x7e, NO_COUNTDOWN = 0xfe };

typedef struct {
    const ctq_order *order;
    const ctq_pattern *patterns;
    const uint16_t *spare_transposes;
    bool unpacked;
} order_list;

static order_list list_of(np_player player, const np_voice *voice) {
    const driver_context *context = player.context;
    uint32_t track = context->first_track + voice->number;
    return (order_list){&context->song->orders[track], ctq_track_patterns(context->module, track),
                        voice->spare_transposes, player.state->unpacked};
}

static uint32_t step_after(order_list list, uint32_t step) {
    return step + 1 < list.order->length || list.order->loop == CTQ_NO_LOOP ? step + 1
                                                                            : list.order->loop;
}

// The packers leave out a transpose that changes nothing, except at a step or two.
static bool has_transpose_byte(order_list list, uint32_t step) {
    const ctq_step *steps = list.order->steps;
    return list.unpacked || step == 0 || step == list.spare_transposes[0] ||
           step == list.spare_transposes[1] || steps[step].transpose != steps[step - 1].transpose;
}

// Where a step lies in the list as the packer writes it.
static uint32_t packed_offset(order_list list, uint32_t step) {
    uint32_t offset = step;
    for (uint32_t i = 0; i < step && i < list.order->length; i++)
        offset += has_transpose_byte(list, i);
    return offset;
}

static bool events_are_over(order_list list, np_place place) {
    const ctq_pattern *pattern = &list.patterns[list.order->steps[place.step].pattern];
    for (uint32_t row = place.row + 1U; row < pattern->length; row++)
        if (!ctq_cell_is_empty(pattern->cells[row]))
            return false;
    return true;
}

static np_place place_taken(const np_voice *voice) {
    return voice->has_row ? voice->place_before : voice->place;
}

// Version 20 passes a transpose with a sequence's first event, and the step with its last.
static uint32_t list_offset(np_player player, const np_voice *voice) {
    order_list list = list_of(player, voice);
    np_place place = place_taken(voice);
    if (!place.begun)
        return 0;
    if (events_are_over(list, place))
        return packed_offset(list, step_after(list, place.step));
    return packed_offset(list, place.step) + has_transpose_byte(list, place.step);
}

// Version 21 reads the next step a frame before the row that follows a sequence's last event.
static uint32_t step_read_ahead(np_player player, const np_voice *voice) {
    order_list list = list_of(player, voice);
    np_place place = voice->place;
    if (!place.begun || !events_are_over(list, place))
        return place.step;
    bool row_is_ending = player.context->row_frame + 1 == player.context->row_frames;
    return row_is_ending || ctq_cell_is_empty(voice->cell) ? step_after(list, place.step)
                                                           : place.step;
}

// Frames until the clock is at 0, which it is this many frames into a row.
static uint32_t clock_value(const driver_context *context, uint32_t zero_at) {
    if (context->frame < context->kind->driver->lead_in)
        return context->kind->driver->lead_in - context->frame;
    return (context->row_frame <= zero_at ? zero_at : context->row_frames + zero_at) -
           context->row_frame;
}

// A byte of the frequency table, or of what follows it, as the song begins.
static uint32_t first_byte(np_player player, uint32_t place) {
    const ctq_row *tuning = &player.context->tables[NP_TUNING][place / 2 % NP_PITCHES];
    return (uint32_t)tuning->values[NP_TUNING_FREQUENCY] >> place % 2 * 8 & 0xff;
}

// In a work file every row is two bytes, as are the idle ones that a sequence starts with.
static uint32_t sequence_place(order_list list, const np_voice *voice) {
    np_place place = place_taken(voice);
    return !place.begun || events_are_over(list, place) ? 0 : (place.row + 2U) * 2;
}

uint8_t np_high_note_byte(np_high_note_source source, uint32_t voice) {
    uint32_t digit = source < NP_HIGH_FROM_VIBRATO_TIMER ? source : NP_HIGH_FROM_VIBRATO_TIMER;
    return (uint8_t)(digit << 4 | ((source - digit) * NP_VOICES + voice));
}

static uint32_t source_of(uint32_t byte) {
    uint32_t digit = byte >> 4;
    return digit < NP_HIGH_FROM_VIBRATO_TIMER ? digit : digit + (byte & 0x0f) / NP_VOICES;
}

static uint32_t byte_now(np_player player, uint32_t place) {
    uint32_t source = np_field(player, NP_TUNING, place / 2, NP_TUNING_LOW + place % 2);
    const np_voice *voice = &player.state->voices[(source & 0x0f) % NP_VOICES];
    uint32_t first = first_byte(player, place);
    order_list list = list_of(player, voice);
    uint8_t note = voice->next.note;
    bool has_vibrato = voice->vibrato.begun || voice->now.vibrato;
    switch (source_of(source)) {
    case NP_HIGH_FROM_LIST:
        return first + list_offset(player, voice);
    case NP_HIGH_FROM_LIST_PAGE: // the three voices' low bytes come just before their high bytes
        return first + (first_byte(player, place - NP_VOICES) + list_offset(player, voice)) / 0x100;
    case NP_HIGH_FROM_LIST_AHEAD:
        return first + packed_offset(list, step_after(list, step_read_ahead(player, voice)));
    case NP_HIGH_FROM_TRANSPOSE_AHEAD:
        return (uint32_t)list.order->steps[step_read_ahead(player, voice) % CTQ_MAX_STEPS]
                   .transpose *
               2;
    case NP_HIGH_FROM_CLOCK_TO_SOUND:
        return clock_value(player.context, NP_LATENCY);
    case NP_HIGH_FROM_CLOCK_TO_ROW:
        return clock_value(player.context, 0);
    case NP_HIGH_FROM_COUNTDOWN:
        return voice->due ? voice->due - 1U : NO_COUNTDOWN;
    case NP_HIGH_FROM_NOTE:
        return note == CTQ_NOTE_OFF ? 0 : note > CTQ_LAST_NOTE ? HOLD_BYTE : note;
    case NP_HIGH_FROM_TIED:
        return voice->tied;
    case NP_HIGH_FROM_SLIDE:
        return voice->now.slide;
    case NP_HIGH_FROM_VIBRATO:
        return voice->now.vibrato;
    case NP_HIGH_FROM_HARD_RESTART:
        return voice->hard_restart;
    case NP_HIGH_FROM_WAVEFORM:
        return voice->waveform;
    case NP_HIGH_FROM_VIBRATO_STEP:
        return player.state->vibrato_was_sized ? player.state->last_vibrato_step : first;
    case NP_HIGH_FROM_VIBRATO_TIMER:
        return has_vibrato ? voice->vibrato.timer : first;
    case NP_HIGH_FROM_VIBRATO_PERIOD:
        return has_vibrato ? voice->vibrato.period : first;
    case NP_HIGH_FROM_SEQUENCE_PLACE:
        return list.unpacked ? sequence_place(list, voice) : first;
    default:
        return first;
    }
}

uint16_t np_high_note_pitch(np_player player, uint32_t note) {
    return (uint16_t)((byte_now(player, note * 2) & 0xff) | byte_now(player, note * 2 + 1) << 8);
}
