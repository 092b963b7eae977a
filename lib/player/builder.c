#include "lib/player/builder.h"

#include "lib/player/driver.h"

#include <stdlib.h>
#include <string.h>

// The array with room for one more item, or NULL.
static void *make_room(void *items, uint32_t count, uint32_t *capacity, size_t item_size) {
    if (count < *capacity)
        return items;
    uint32_t wanted = *capacity ? *capacity * 2 : 256;
    void *grown = realloc(items, wanted * item_size);
    if (grown)
        *capacity = wanted;
    return grown;
}

void builder_free(frame_builder *builder) {
    free(builder->writes);
    free(builder->uploads);
    *builder = (frame_builder){0};
}

void builder_clear(frame_builder *builder) {
    builder->write_count = 0;
    builder->upload_count = 0;
    builder->failed = false;
    memset(builder->time, 0, sizeof builder->time);
}

void builder_write(frame_builder *builder, ctq_write write) {
    if (builder->discard)
        return;
    ctq_write *writes =
        make_room(builder->writes, builder->write_count, &builder->write_capacity, sizeof write);
    if (!writes) {
        builder->failed = true;
        return;
    }
    builder->writes = writes;
    writes[builder->write_count++] = write;
}

void builder_upload(frame_builder *builder, ctq_upload upload) {
    if (builder->discard || upload.size == 0)
        return;
    ctq_upload *uploads = make_room(builder->uploads, builder->upload_count,
                                    &builder->upload_capacity, sizeof upload);
    if (!uploads) {
        builder->failed = true;
        return;
    }
    builder->uploads = uploads;
    uploads[builder->upload_count++] = upload;
}

ctq_frame builder_frame(frame_builder *builder, uint32_t duration) {
    for (uint32_t i = 0; i < builder->write_count; i++)
        if (builder->writes[i].time > duration)
            builder->writes[i].time = duration;
    return (ctq_frame){.duration = duration,
                       .writes = builder->writes,
                       .write_count = builder->write_count,
                       .uploads = builder->uploads,
                       .upload_count = builder->upload_count};
}

void driver_write(const driver_context *context, uint8_t reg, uint16_t value) {
    uint32_t time = context->out->time[context->chip];
    builder_write(context->out, (ctq_write){time, (uint8_t)context->chip, reg, value});
}

void driver_wait(const driver_context *context, uint32_t cycles) {
    if (context->out->discard)
        return;
    uint32_t *time = &context->out->time[context->chip];
    uint64_t later = *time + (cycles * CTQ_SECOND + context->clock - 1) / context->clock;
    *time = (uint32_t)(later < CTQ_SECOND ? later : CTQ_SECOND);
}

void driver_upload(const driver_context *context, uint32_t address, const uint8_t *bytes,
                   uint32_t size) {
    builder_upload(context->out, (ctq_upload){(uint8_t)context->chip, address, size, bytes});
}
