#include "src/render/outflow.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool outflow_begin(outflow *flow, const char *path, byte_view prefix, ctq_report *report) {
    *flow = (outflow){0};
    if (!disk_begin(&flow->output, path, report) ||
        !disk_put(&flow->output, prefix.bytes, prefix.size, report))
        return false;
    struct stat status;
    int descriptor = flow->output.descriptor;
    flow->origin = lseek(descriptor, 0, SEEK_CUR);
    flow->can_seek = flow->origin >= 0 && fstat(descriptor, &status) == 0 &&
                     S_ISREG(status.st_mode) && !(fcntl(descriptor, F_GETFL) & O_APPEND);
    return true;
}

static void put(outflow *flow, const void *bytes, size_t size) {
    if (!flow->trouble.error[0])
        disk_put(&flow->output, bytes, size, &flow->trouble);
    flow->sent += size;
}

void outflow_send(outflow *flow, size_t size) {
    if (size == 0)
        return;
    put(flow, flow->waiting.bytes, size);
    flow->waiting.size -= size;
    memmove(flow->waiting.bytes, flow->waiting.bytes + size, flow->waiting.size);
}

static sf_count_t io_length(void *user) {
    const outflow *flow = user;
    return (sf_count_t)(flow->sent + flow->waiting.size);
}

static sf_count_t io_tell(void *user) {
    return (sf_count_t)((const outflow *)user)->at;
}

static sf_count_t io_seek(sf_count_t offset, int whence, void *user) {
    offset += whence == SEEK_CUR ? io_tell(user) : whence == SEEK_END ? io_length(user) : 0;
    if (offset >= 0)
        ((outflow *)user)->at = (size_t)offset;
    return offset;
}

static sf_count_t io_read(void *bytes, sf_count_t size, void *user) {
    (void)bytes, (void)size, (void)user;
    return 0;
}

// Returns how many of the bytes fell on what was sent.
static size_t correct(outflow *flow, const uint8_t *bytes, size_t size) {
    size_t count = flow->at < flow->sent ? flow->sent - flow->at : 0;
    count = count < size ? count : size;
    if (count > 0 && flow->can_seek &&
        pwrite(flow->output.descriptor, bytes, count, flow->origin + (off_t)flow->at) !=
            (ssize_t)count)
        ctq_fail(&flow->trouble, "cannot write its header");
    flow->at += count;
    return count;
}

void outflow_write(outflow *flow, const void *data, size_t size) {
    size_t corrected = correct(flow, data, size), rest = size - corrected;
    const uint8_t *bytes = (const uint8_t *)data + corrected;
    if (rest == 0)
        return;
    size_t start = flow->at - flow->sent;
    if (flow->passes_all && start == 0 && flow->waiting.size == 0)
        put(flow, bytes, rest);
    else if (start + rest <= flow->waiting.size ||
             buffer_extend(&flow->waiting, start + rest - flow->waiting.size))
        memcpy(flow->waiting.bytes + start, bytes, rest);
    else
        ctq_fail_memory(&flow->trouble);
    flow->at += rest;
}

static sf_count_t io_write(const void *data, sf_count_t size, void *user) {
    outflow_write(user, data, (size_t)size);
    return size;
}

SF_VIRTUAL_IO outflow_io(void) {
    return (SF_VIRTUAL_IO){io_length, io_seek, io_read, io_write, io_tell};
}
