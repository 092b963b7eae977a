#include "tests/src/live/listening.h"

#include "chiptrq/player.h"

int16_t *listening_render(const ctq_file *file, uint32_t rate, size_t samples) {
    int16_t *out = calloc(2 * samples, sizeof *out);
    ctq_player *player = ctq_player_new(file, 0, rate, NULL);
    CHECK(out && player && ctq_player_read_16(player, out, samples, NULL) != CTQ_FAILED);
    ctq_player_free(player);
    return out;
}

transport *listening_transport(const ctq_file *file) {
    transport *t = calloc(1, sizeof *t);
    CHECK(t && transport_set(t, file->module, file->module ? NULL : file, NULL));
    CHECK(transport_start(t, 0, NULL));
    return t;
}

void listening_free(transport *t) {
    transport_free(t);
    free(t);
}

live_frame listening_next(transport *t, nanoseconds now) {
    live_frame live;
    register_cache_forget_changes(&t->chips);
    while (!transport_next(t, now, &live)) {
    }
    return live;
}

int listening_peak(const int16_t *samples, size_t count) {
    int peak = 0;
    for (size_t i = 0; i < 2 * count; i++)
        peak = abs(samples[i]) > peak ? abs(samples[i]) : peak;
    return peak;
}
