// A voice's way from a row to its sound, in 20.G4 and the players that grew from it.
//
//     frame 0   the row is taken: commands act, and a new note shuts the gate and restarts
//     frame 1   the programs run on
//     frame 2   the row sounds: a new note sets the envelope, and the gate with the test bit
//     frame 3   the first row of its wave program

#include "drivers/newplayer/newplayer.h"

enum { NO_NOTE = 0x01, TIED_NOTE = 0x10 }; // as the player has them: see high_notes.c

void np_choose_instrument(np_player player, np_voice *voice, uint8_t instrument) {
    voice->next.instrument = instrument;
    voice->next_sustain_release = np_instrument(player, instrument, NP_SUSTAIN_RELEASE);
}

static void take_event(np_player player, np_voice *voice, const np_rules *rules) {
    ctq_cell cell = voice->cell;
    bool is_note = cell.note <= CTQ_LAST_NOTE;
    if (is_note) {
        voice->next.note = cell.note;
        voice->next.slide = voice->next.vibrato = 0;
    }
    if (cell.instrument != CTQ_NONE)
        np_choose_instrument(player, voice, cell.instrument);
    np_super super;
    if (np_cell_super(player.context->tables[NP_SUPER], cell, &super))
        rules->command(player, voice, super);

    if (is_note || cell.note == CTQ_NOTE_ON) {
        voice->next.gate = NP_GATE_OPEN;
    } else if (cell.note == CTQ_NOTE_OFF && voice->now.gate != NP_GATE_SHUT) {
        voice->next.gate = NP_GATE_SHUT;
        if (rules->release)
            rules->release(player, voice);
    }
    voice->next.transpose = (uint8_t)voice->transpose;
    voice->tied = !is_note ? NO_NOTE : cell.tie ? TIED_NOTE : 0;
    voice->due = NP_LATENCY;
}

// Returns whether a note began.
static bool enter_event(np_player player, np_voice *voice, const np_rules *rules) {
    voice->due = 0;
    voice->now = voice->next;
    if (!voice->now.slide && !rules->slide_outlasts_note)
        voice->slide.offset = 0;
    if (!voice->tied)
        rules->start_note(player, voice);
    return !voice->tied;
}

// Returns whether a note began, and if so writes its first frame.
static bool sound_event(np_player player, np_voice *voice, const np_rules *rules) {
    if (!enter_event(player, voice, rules))
        return false;
    if (rules->first_frame) {
        rules->first_frame(player, voice);
    } else {
        np_write_envelope(player, voice);
        np_write_voice(player, voice, SID_CONTROL, rules->first_control);
    }
    return true;
}

static void sound_at_once(np_player player, np_voice *voice, const np_rules *rules) {
    bool began = enter_event(player, voice, rules);
    rules->run(player, voice, false);
    if (began)
        np_open_live_gate(player, voice);
    rules->write(player, voice);
}

static void take_row(np_player player, np_voice *voice, const np_rules *rules) {
    voice->has_row = false;
    if (!ctq_cell_is_empty(voice->cell)) {
        if (voice->due) // rows come faster than the player was made for
            sound_event(player, voice, rules);
        take_event(player, voice, rules);
    }
    if (voice->last_row) { // a voice falls silent as it takes its last row, which never sounds
        voice->halted = true;
        voice->due = 0;
        np_write_voice(player, voice, SID_CONTROL, 0);
        return;
    }
    if (voice->live) {
        sound_at_once(player, voice, rules);
        return;
    }
    if (!voice->tied)
        voice->now.gate = NP_GATE_SHUT;
    if (!voice->tied && rules->restart(player, voice))
        np_write_envelope(player, voice);
    else
        rules->run(player, voice, true);
    rules->write(player, voice);
}

bool np_play_voice(np_player player, np_voice *voice, const np_rules *rules) {
    if (voice->halted)
        return false;
    np_watch_live_release(player, voice);
    if (voice->has_row && (voice->last_row || !ctq_cell_is_empty(voice->cell))) {
        take_row(player, voice, rules);
        return false;
    }
    voice->has_row = false;
    if (voice->due && --voice->due == 0 && sound_event(player, voice, rules))
        return true;
    rules->run(player, voice, false);
    rules->write(player, voice);
    return false;
}
