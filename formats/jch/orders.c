// A packed tune's order lists and sequences.
//
// A list is sequence numbers, with a transpose before one only where it changes. A sequence is
// events, each a note byte after any prefixes; the last length given goes on holding, even into
// the next sequence.

#include "formats/jch/packed.h"

#include <string.h>

enum { SEQUENCE_BYTES = 0x100, WAIT_BITS = 0x0f };

static ctq_pattern *pattern_at(const jch_unpacker *unpacker, uint32_t number) {
    return &ctq_track_patterns(unpacker->module, 0)[number];
}

// A sequence keeps its number if it can. Variants of it go where the editor has no sequences.
static int32_t take_pattern(jch_unpacker *unpacker, uint32_t wanted, ctq_report *report) {
    for (uint32_t spare = CTQ_MAX_PATTERNS; unpacker->patterns[wanted].taken; wanted = --spare)
        if (spare == 0) {
            ctq_fail(report, "it has more than %d sequences", CTQ_MAX_PATTERNS);
            return -1;
        }
    unpacker->patterns[wanted].taken = true;
    return (int32_t)wanted;
}

static bool add_event(ctq_pattern *pattern, ctq_cell cell, uint32_t wait, ctq_report *report) {
    uint32_t row = pattern->length;
    if (row + wait + 1 > CTQ_MAX_ROWS)
        return ctq_fail(report, "a sequence has more than %d rows", CTQ_MAX_ROWS);
    if (!ctq_pattern_resize(pattern, row + wait + 1))
        return ctq_fail_memory(report);
    cell.tie &= cell.note <= CTQ_LAST_NOTE;
    pattern->cells[row] = cell;
    return true;
}

static bool read_sequence(jch_unpacker *unpacker, const jch_code *code, uint32_t number,
                          ctq_report *report) {
    uint8_t sequence = unpacker->patterns[number].sequence;
    uint8_t wait = unpacker->patterns[number].wait;
    uint32_t start = code_word(code, "sequences_low", "sequences_high", sequence);
    bool has_wait = false;
    ctq_cell cell = CTQ_EMPTY_CELL;
    for (uint32_t at = start; at < start + SEQUENCE_BYTES; at++) {
        uint8_t byte = code_peek(code, at);
        if (byte >= JCH_PLAIN) {
            jch_read_prefix(&cell, byte);
            wait = byte < JCH_INSTRUMENT ? byte & WAIT_BITS : wait;
            has_wait |= byte < JCH_INSTRUMENT;
            continue;
        }
        jch_read_note(&cell, byte);
        if (!add_event(pattern_at(unpacker, number), cell, wait, report))
            return false;
        unpacker->patterns[number].inherits |= !has_wait;
        unpacker->patterns[number].last_wait = wait;
        if (code_peek(code, at + 1) == JCH_END_OF_SEQUENCE)
            return true;
        cell = CTQ_EMPTY_CELL;
    }
    return ctq_fail(report, "sequence %02X has no end", sequence);
}

// The pattern that a sequence makes after an event that waited so long, or -1.
static int32_t find_pattern(jch_unpacker *unpacker, const jch_code *code, uint8_t sequence,
                            uint8_t wait, ctq_report *report) {
    for (int32_t i = 0; i < CTQ_MAX_PATTERNS; i++)
        if (unpacker->patterns[i].whole && unpacker->patterns[i].sequence == sequence &&
            (!unpacker->patterns[i].inherits || unpacker->patterns[i].wait == wait))
            return i;
    int32_t number = take_pattern(unpacker, sequence, report);
    if (number < 0)
        return -1;
    unpacker->patterns[number].whole = true;
    unpacker->patterns[number].sequence = sequence;
    unpacker->patterns[number].wait = wait;
    return read_sequence(unpacker, code, (uint32_t)number, report) ? number : -1;
}

// Follows the list until it stops, or comes to a step that it has played in just the same way.
static bool read_order(jch_unpacker *unpacker, const jch_code *code, uint32_t voice,
                       ctq_order *order, ctq_report *report) {
    uint16_t places[CTQ_MAX_STEPS];
    uint16_t at = code_word(code, "order_low", "order_high", voice);
    ctq_step step = {.transpose = jch_read_transpose(code_byte(code, "next_transpose", voice) / 2)};
    uint8_t wait = 0;
    np_leftover spare = NP_LEFT_SPARE_TRANSPOSE;
    for (uint32_t length = 0; length < CTQ_MAX_STEPS; length++) {
        bool has_transpose = code_peek(code, at) >= JCH_NO_TRANSPOSE;
        if (has_transpose)
            step.transpose = jch_read_transpose(code_peek(code, at++));
        int32_t number = find_pattern(unpacker, code, code_peek(code, at), wait, report);
        if (number < 0)
            return false;
        step.pattern = (uint8_t)number;
        wait = unpacker->patterns[number].last_wait;
        for (order->loop = 0; order->loop < length; order->loop++)
            if (places[order->loop] == at &&
                !memcmp(&order->steps[order->loop], &step, sizeof step))
                return true;
        if (has_transpose && length && step.transpose == order->steps[length - 1].transpose &&
            unpacker->literal && unpacker->module->song_count == 1 &&
            spare <= NP_LEFT_SPARE_TRANSPOSE_2)
            jch_leave(unpacker->module, spare++, voice, (uint16_t)length);
        places[length] = at++;
        order->steps[length] = step;
        order->length = (uint16_t)(length + 1);
        order->loop = CTQ_NO_LOOP;
        if (code_peek(code, at) == JCH_LOOP)
            at = code_word(code, "restart_low", "restart_high", voice);
        else if (code_peek(code, at) == JCH_STOP && unpacker->manner.stop != JCH_NEVER_STOPS)
            return true;
    }
    return ctq_fail(report, "voice %u's order list has no end", voice + 1);
}

// Makes the list's last step a pattern of its own, of this many rows.
static bool cut_last_step(jch_unpacker *unpacker, ctq_order *order, const ctq_pattern *from,
                          uint32_t rows, ctq_report *report) {
    int32_t number = take_pattern(unpacker, CTQ_MAX_PATTERNS - 1, report);
    if (number < 0)
        return false;
    ctq_pattern *cut = pattern_at(unpacker, (uint32_t)number);
    if (!ctq_pattern_resize(cut, rows))
        return ctq_fail_memory(report);
    for (uint32_t row = 0; from && row < rows; row++)
        cut->cells[row] = from->cells[row];
    order->steps[order->length - 1].pattern = (uint8_t)number;
    return true;
}

// The first row from `first` on, counted through the whole list, that has an event.
static uint32_t next_event(const jch_unpacker *unpacker, const ctq_order *order, uint32_t first) {
    uint32_t passed = 0;
    for (uint32_t step = 0; step != CTQ_NO_LOOP;
         step = step + 1 < order->length ? step + 1 : order->loop) {
        const ctq_pattern *pattern = pattern_at(unpacker, order->steps[step].pattern);
        for (uint32_t row = first > passed ? first - passed : 0; row < pattern->length; row++)
            if (!ctq_cell_is_empty(pattern->cells[row]))
                return passed + row;
        passed += pattern->length;
    }
    return UINT32_MAX;
}

static bool is_left_out(const jch_code *code, uint32_t voice) {
    return code_has(code, "enabled") && !code_byte(code, "enabled", voice);
}

// A list that stops, in rows from the start of the song.
typedef struct {
    ctq_order *order;
    const ctq_pattern *last;
    uint32_t last_step;
    uint32_t events_over;
    uint32_t end;
} ending;

static ending ending_of(const jch_unpacker *unpacker, ctq_order *order) {
    ending found = {.order = order};
    for (uint32_t step = 0; step == 0 || step < order->length; step++) {
        found.last = pattern_at(unpacker, order->steps[step].pattern);
        found.last_step = found.end;
        found.end += found.last->length;
    }
    found.events_over = found.end;
    while (ctq_cell_is_empty(found.last->cells[found.events_over - found.last_step - 1]))
        found.events_over--;
    return found;
}

static bool cut_at(jch_unpacker *unpacker, ending list, uint32_t row, ctq_report *report) {
    return row == list.end ||
           cut_last_step(unpacker, list.order, list.last, row - list.last_step, report);
}

static bool stop_song(jch_unpacker *unpacker, ctq_song *song, const ending *lists, uint32_t count,
                      ctq_report *report) {
    const ending *first = lists;
    for (const ending *list = lists; list < lists + count; list++)
        first = list->events_over < first->events_over ? list : first;
    uint32_t stop = UINT32_MAX;
    for (const ending *list = lists; list < lists + count; list++)
        stop = list->end < stop ? list->end : stop;
    uint32_t first_end = stop;
    for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
        uint32_t event = next_event(unpacker, &song->orders[voice], first->events_over);
        stop = event < stop ? event : stop;
    }
    if (stop == first_end)
        return true;
    // The driver assumes that the voice whose list ends is the one whose event stops the song.
    for (const ending *list = lists; list < lists + count; list++)
        if (list->last_step < stop && next_event(unpacker, list->order, stop) == stop)
            first = list;
    return cut_at(unpacker, *first, stop, report);
}

bool jch_unpack_orders(jch_unpacker *unpacker, const jch_code *code, ctq_song *song,
                       ctq_report *report) {
    ending endings[NP_VOICES];
    uint32_t count = 0;
    song->free_running = true;
    for (uint32_t voice = 0; voice < NP_VOICES; voice++) {
        ctq_order *order = &song->orders[voice];
        bool left_out = is_left_out(code, voice);
        order->loop = CTQ_NO_LOOP;
        if (left_out ? !cut_last_step(unpacker, order, NULL, 1, report)
                     : !read_order(unpacker, code, voice, order, report))
            return false;
        if (!left_out && order->loop == CTQ_NO_LOOP)
            endings[count++] = ending_of(unpacker, order);
    }
    // A player sees a list's end as soon as it has taken the last event, however long that was to
    // last. The driver stops at the last row, so the rows that would not be played have to go.
    if (count && unpacker->manner.stop == JCH_STOPS_SONG)
        return stop_song(unpacker, song, endings, count, report);
    for (uint32_t i = 0; i < count; i++)
        if (!cut_at(unpacker, endings[i], endings[i].events_over, report))
            return false;
    return true;
}
