#include "drivers/protracker/invert.h"

enum { STEP_DUE = 128 };

// An upload borrows its bytes, so here is each one that there is, turned upside down.
#define FOUR(n) 255 - (n), 254 - (n), 253 - (n), 252 - (n)
#define SIXTEEN(n) FOUR(n), FOUR((n) + 4), FOUR((n) + 8), FOUR((n) + 12)
#define SIXTY_FOUR(n) SIXTEEN(n), SIXTEEN((n) + 16), SIXTEEN((n) + 32), SIXTEEN((n) + 48)
static const uint8_t inverses[256] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128),
                                      SIXTY_FOUR(192)};

static bool is_inverted(const inverted_bytes *inverted, uint32_t index, uint32_t position) {
    return inverted->bits[index][position / 8] >> position % 8 & 1;
}

static void upload_byte(const inverted_bytes *inverted, const driver_context *context,
                        uint32_t index, uint32_t position) {
    const ctq_row *sample = &context->tables[PAULA_SAMPLES][index];
    uint32_t at = 2 * paula_sample_loop(sample).start + position;
    if (at >= sample->sample_size)
        return;
    const uint8_t *byte = &sample->sample[at];
    driver_upload(context, (index + 1) * SAMPLE_SLOT + at,
                  is_inverted(inverted, index, position) ? &inverses[*byte] : byte, 1);
}

void invert_step(inverter *inversion, inverted_bytes *inverted, const driver_context *context,
                 uint32_t sample) {
    static const uint8_t paces[16] = {0, 5, 6, 7, 8, 10, 11, 13, 16, 19, 22, 26, 32, 43, 64, 128};
    if (inversion->speed == 0 || sample == 0)
        return;
    inversion->count = (uint8_t)(inversion->count + paces[inversion->speed]);
    if (inversion->count < STEP_DUE)
        return;
    inversion->count = 0;

    uint32_t index = sample - 1;
    uint32_t size = 2 * paula_sample_loop(&context->tables[PAULA_SAMPLES][index]).length;
    if (++inversion->position >= size)
        inversion->position = 0;
    if (size == 0 || inversion->position >= INVERT_REACH)
        return;
    inverted->bits[index][inversion->position / 8] ^= (uint8_t)(1U << inversion->position % 8);
    upload_byte(inverted, context, index, inversion->position);
}

void invert_upload(const inverted_bytes *inverted, const driver_context *context) {
    for (uint32_t index = 0; index < PAULA_SAMPLE_COUNT; index++)
        for (uint32_t position = 0; position < INVERT_REACH; position++)
            if (is_inverted(inverted, index, position))
                upload_byte(inverted, context, index, position);
}
