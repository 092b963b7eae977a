// When each voice's rows start.
//
// In a song that runs free each voice counts its own calls, as in GoatTracker, and until it is
// given a tempo its rows are as long as the song's. Otherwise the sequencer's clock starts the
// rows, and a voice only works out how soon. Either way a tempo for all tracks is passed on to that
// clock, so that other drivers' tracks keep up.

#include "drivers/goattracker/player.h"

#include <string.h>

// A tempo is the calls that a row lasts, or one of these.
enum { SONG_SPEED, FUNK_LEFT, FUNK_RIGHT, FASTEST_TEMPO };

enum { LONGEST_FUNK = 0x81, NEVER = INT32_MAX };

static track_tempos *tempos(gt_player player) {
    return &player.context->flow->tracks;
}

static uint32_t track_of(gt_player player, const gt_voice *voice) {
    return player.context->first_track + voice->number;
}

static void set_all_tempos(gt_player player, uint8_t tempo) {
    memset(tempos(player)->tempo, tempo, sizeof tempos(player)->tempo);
    tempos(player)->song_tempo = tempo;
}

void gt_start_tempo(gt_player player) {
    uint8_t tempo = (uint8_t)gt_setting(player, GT_START_TEMPO);
    // Quirk, start tempo 2: it is the right side of the funktempo.
    set_all_tempos(player, tempo < FUNK_RIGHT ? SONG_SPEED : tempo);
    tempos(player)->swing[0] = 8;
    tempos(player)->swing[1] = 5;
    for (uint32_t i = 0; i < SID_VOICES; i++)
        player.state->voices[i].calls_left = 1;
}

// 0 and 1 go back to a side of the funktempo, and 2 is as slow as 3.
void gt_set_tempo(gt_player player, const gt_voice *voice, uint8_t argument) {
    uint8_t tempo = argument & (GT_ONE_TRACK - 1);
    tempo = tempo < FASTEST_TEMPO ? (uint8_t)(tempo + 1) : tempo;
    if (argument & GT_ONE_TRACK && player.context->own_tempos)
        tempos(player)->tempo[track_of(player, voice)] = tempo;
    else
        set_all_tempos(player, tempo);
}

void gt_set_funktempo(gt_player player, uint8_t row) {
    tempos(player)->swing[0] = gt_value(player, GT_SPEED, row, GT_LEFT);
    tempos(player)->swing[1] = gt_value(player, GT_SPEED, row, GT_RIGHT);
    set_all_tempos(player, FUNK_LEFT);
}

// The calls of a row at this tempo. A funktempo then turns to its other side.
static int32_t take_row_calls(gt_player player, uint8_t *tempo) {
    if (*tempo == SONG_SPEED)
        return player.context->row_frames * player.context->calls;
    if (*tempo >= FASTEST_TEMPO)
        return *tempo <= LONGEST_FUNK ? *tempo : 0;
    uint8_t calls = tempos(player)->swing[*tempo - FUNK_LEFT];
    *tempo = *tempo == FUNK_LEFT ? FUNK_RIGHT : FUNK_LEFT;
    return calls <= LONGEST_FUNK ? calls : 0;
}

// Where another driver leads the song, a voice waits to start with that one's first row.
bool gt_has_own_tempo(gt_player player, const gt_voice *voice) {
    const driver_context *context = player.context;
    return context->own_tempos &&
           (voice->has_had_row || context->module->chips[0].kind == context->kind);
}

static int32_t calls_left_of_songs_row(const driver_context *context) {
    int32_t calls = (context->row_frames - context->row_frame) * context->calls - context->call;
    return calls > 1 ? calls : 1;
}

// A row's length is settled on its second call, so that every voice's commands count for it.
// Quirk, funktempos below 2: such a side takes one call and plays no row.
bool gt_count_call(gt_player player, gt_voice *voice) {
    const driver_context *context = player.context;
    bool arrived = voice->row_arrived;
    voice->row_arrived = false;
    if (arrived)
        voice->calls_left = 0;
    else if (!gt_has_own_tempo(player, voice))
        voice->calls_left = context->playing ? calls_left_of_songs_row(context) : NEVER;
    else if (--voice->calls_left >= 0)
        return voice->calls_left == 0;
    else
        voice->calls_left =
            take_row_calls(player, &tempos(player)->tempo[track_of(player, voice)]) - 1;
    return arrived;
}

static bool is_last_of_its_kind(const driver_context *context) {
    for (uint32_t chip = context->chip + 1; chip < context->module->chip_count; chip++)
        if (context->module->chips[chip].kind == context->kind)
            return false;
    return true;
}

// The song's clock counts whole frames, so calls that are left over go to the next row.
static void pass_tempo_to_song(gt_player player) {
    gt_state *state = player.state;
    const driver_context *context = player.context;
    uint8_t *tempo = &tempos(player)->song_tempo;
    if (*tempo == SONG_SPEED || context->call > 0 || context->row_frame > 0 ||
        !is_last_of_its_kind(context))
        return;
    int32_t calls = take_row_calls(player, tempo) + state->spare_calls;
    context->flow->row_frames = (int16_t)(calls > context->calls ? calls / context->calls : 1);
    state->spare_calls = (uint8_t)(calls % context->calls);
    if (*tempo >= FASTEST_TEMPO && *tempo % context->calls == 0) // the clock can go on by itself
        *tempo = SONG_SPEED;
}

void gt_ask_for_rows(gt_player player) {
    track_tempos *tracks = tempos(player);
    for (const gt_voice *voice = player.state->voices; voice < player.state->voices + SID_VOICES;
         voice++) {
        track_set track = TRACK_BIT(track_of(player, voice));
        tracks->own &= ~track;
        if (!gt_has_own_tempo(player, voice))
            continue;
        tracks->own |= track;
        if (voice->calls_left == 1 && voice->row_is_read)
            tracks->due |= track;
        // Quirk, a missed row: after a pattern's last row, the order list moves on whenever a
        // row's time is up, even if the gate timer never came round and no row was read.
        else if (voice->calls_left == 1 && voice->pattern_is_over)
            tracks->skip |= track;
    }
    pass_tempo_to_song(player);
}
