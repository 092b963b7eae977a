#include "chiptrq/player.h"

#include "chiptrq/sequencer.h"

#include <stdlib.h>
#include <string.h>

struct ctq_player {
    const ctq_module *module;
    ctq_source *source; // with a module, a sequencer
    ctq_mixer *mixer;
    ctq_status status;
};

void ctq_source_free(ctq_source *source) {
    if (source)
        source->free(source);
}

ctq_player *ctq_player_new(const ctq_file *file, uint32_t song, uint32_t rate, ctq_report *report) {
    ctq_player *player = calloc(1, sizeof *player);
    if (!player) {
        ctq_fail_memory(report);
        return NULL;
    }
    player->module = file->module;
    player->source = ctq_file_open(file, song, report);
    player->mixer = player->source ? ctq_mixer_new(&player->source->rig, rate, report) : NULL;
    if (player->mixer)
        return player;
    ctq_player_free(player);
    return NULL;
}

void ctq_player_free(ctq_player *player) {
    if (!player)
        return;
    ctq_mixer_free(player->mixer);
    ctq_source_free(player->source);
    free(player);
}

// False once the source has failed.
static bool feed(ctq_player *player, ctq_report *report) {
    ctq_frame frame;
    if (player->status != CTQ_FAILED)
        player->status = player->source->next(player->source, &frame, report);
    if (player->status == CTQ_FAILED)
        return false;
    ctq_mixer_feed(player->mixer, &frame);
    return true;
}

ctq_status ctq_player_read(ctq_player *player, float *out, size_t count, ctq_report *report) {
    size_t done = ctq_mixer_read(player->mixer, out, count);
    while (done < count && feed(player, report))
        done += ctq_mixer_read(player->mixer, out + 2 * done, count - done);
    memset(out + 2 * done, 0, 2 * (count - done) * sizeof *out);
    return player->status;
}

ctq_status ctq_player_read_16(ctq_player *player, int16_t *out, size_t count, ctq_report *report) {
    size_t done = ctq_mixer_read_16(player->mixer, out, count);
    while (done < count && feed(player, report))
        done += ctq_mixer_read_16(player->mixer, out + 2 * done, count - done);
    memset(out + 2 * done, 0, 2 * (count - done) * sizeof *out);
    return player->status;
}

void ctq_player_release(ctq_player *player) {
    ctq_cell off = {.note = CTQ_NOTE_OFF, .instrument = CTQ_NONE};
    for (uint32_t track = 0; player->module && track < ctq_track_count(player->module); track++)
        ctq_sequencer_play_cell((ctq_sequencer *)player->source, track, off, 0);
}

ctq_mixer *ctq_player_mixer(ctq_player *player) {
    return player->mixer;
}
