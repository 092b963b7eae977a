// The packing is LZ77 with one restriction: a quote points into the packed bytes, not into their
// expansion, so it must start where a token does. It may end anywhere.

#include "formats/replay/packer.h"

#include <string.h>

enum {
    MAX_DEPTH = 7, // as in player.s
    MAX_SHORT_QUOTE = 32,
    MAX_QUOTE = 255,
    MAX_NEAR = 255,
    MAX_CANDIDATES = 400,
    THRESHOLDS = 3, // each lane is tried with quotes that must save 1 byte, 2, and so on up to this
};

// Events are numbered from 1, so that 0 ends a chain. One that equals no other follows each lane.
typedef struct {
    uint64_t identity;     // its bytes, or a hash of them if they are too many
    uint32_t plain_offset; // where it would lie in its lane if nothing were quoted
    uint32_t offset;       // of its token, if it starts one
    uint32_t earlier;      // in its chain
    uint8_t depth;         // how many quotes lead to its bytes
    bool starts_token;
} played_event;

typedef struct {
    uint32_t source;
    uint32_t count;
    int32_t saving;
} quote;

static played_event *event_at(const lane_packer *packer, uint32_t number) {
    return (played_event *)(void *)packer->played.bytes + (number - 1);
}

static uint32_t event_count(const lane_packer *packer) {
    return (uint32_t)(packer->played.size / sizeof(played_event));
}

static uint32_t *chain_of(lane_packer *packer, uint32_t number) {
    uint64_t both =
        event_at(packer, number)->identity * 31 + event_at(packer, number + 1)->identity;
    return &packer->chains[(both * UINT64_C(0x9e3779b97f4a7c15) >> 40) % PACKER_CHAINS];
}

static uint64_t identity_of(byte_view bytes) {
    uint64_t identity = 1;
    for (size_t i = 0; i < bytes.size; i++)
        identity = bytes.size < sizeof identity
                       ? identity << 8 | bytes.bytes[i]
                       : (identity ^ bytes.bytes[i]) * UINT64_C(0x100000001b3);
    return identity;
}

static bool list_events(lane_packer *packer, const lane_events *events) {
    played_event event = {0};
    for (uint32_t i = 0; i < events->count; i++) {
        byte_view bytes = lane_item(&events->bytes, &events->ends, i);
        event.identity = identity_of(bytes);
        buffer_put(&packer->played, &event, sizeof event);
        event.plain_offset += (uint32_t)bytes.size;
    }
    event.identity = 0;
    buffer_put(&packer->played, &event, sizeof event);
    return !packer->played.failed;
}

static uint32_t quote_size(uint32_t count, size_t distance) {
    return count > MAX_SHORT_QUOTE ? 4 : distance > MAX_NEAR ? 3 : 2;
}

// The best quote for the events from `at` up to `end`, all before `settled` being packed.
static quote find_quote(lane_packer *packer, uint32_t at, uint32_t end, uint32_t settled) {
    const played_event *wanted = event_at(packer, at);
    uint32_t longest = end - at < MAX_QUOTE ? end - at : MAX_QUOTE;
    quote best = {0};
    uint32_t source = *chain_of(packer, at);
    for (uint32_t tries = 0; source && tries < MAX_CANDIDATES && best.count < longest; tries++) {
        const played_event *offered = event_at(packer, source);
        uint32_t count = 0;
        while (count < longest && offered[count].identity == wanted[count].identity &&
               (source + count >= settled || offered[count].depth < MAX_DEPTH))
            count++;
        uint32_t size = quote_size(count, packer->bytes.size - offered->offset);
        int32_t saving =
            (int32_t)(wanted[count].plain_offset - wanted->plain_offset) - (int32_t)size;
        if (saving > best.saving)
            best = (quote){source, count, saving};
        source = offered->earlier;
    }
    return best;
}

static void start_token(lane_packer *packer, uint32_t at) {
    played_event *event = event_at(packer, at);
    event->offset = (uint32_t)packer->bytes.size;
    event->starts_token = true;
    event->earlier = *chain_of(packer, at);
    *chain_of(packer, at) = at;
}

// Where a quote runs into itself the player loops, and goes no deeper.
static void put_quote(lane_packer *packer, uint32_t at, quote found) {
    uint32_t offset = event_at(packer, found.source)->offset;
    uint32_t distance = (uint32_t)packer->bytes.size - offset;
    if (quote_size(found.count, distance) == 2) {
        buffer_u8(&packer->bytes, TOKEN_QUOTE_NEAR + found.count - 1);
        buffer_u8(&packer->bytes, distance);
    } else {
        if (found.count > MAX_SHORT_QUOTE)
            buffer_u8(&packer->bytes, TOKEN_QUOTE_LONG);
        buffer_u8(&packer->bytes,
                  found.count > MAX_SHORT_QUOTE ? found.count : TOKEN_QUOTE_FAR + found.count - 1);
        buffer_le16(&packer->bytes, packer->address + offset);
    }
    for (uint32_t i = 0; i < found.count; i++)
        event_at(packer, at + i)->depth =
            (uint8_t)(event_at(packer, found.source + i)->depth + (found.source + i < at));
}

// Greedy, but a quote gives way to a better one that starts an event later.
static void pack_events(lane_packer *packer, const lane_events *events, uint32_t first,
                        int32_t least) {
    uint32_t loop = first + events->loop;
    for (uint32_t at = first; at < first + events->count;) {
        uint32_t end = at < loop ? loop : first + events->count;
        byte_view plain = lane_item(&events->bytes, &events->ends, at - first);
        quote found = find_quote(packer, at, end, at);
        if (found.saving >= least && found.count < MAX_QUOTE && at + 1 < end &&
            find_quote(packer, at + 1, end, at).saving > found.saving + (int32_t)plain.size + 2)
            found = (quote){0};
        start_token(packer, at);
        if (found.saving >= least) {
            put_quote(packer, at, found);
            at += found.count;
        } else {
            buffer_put(&packer->bytes, plain.bytes, plain.size);
            at++;
        }
    }
    buffer_u8(&packer->bytes, TOKEN_GO_TO);
    buffer_le16(&packer->bytes, packer->address + event_at(packer, loop)->offset);
}

static bool add_encoded(lane_packer *packer, const lane *cut, uint32_t way) {
    lane_events events;
    uint32_t first = event_count(packer) + 1;
    bool listed =
        lane_encode(cut, (step_policy)(way / THRESHOLDS), &events) && list_events(packer, &events);
    if (listed)
        pack_events(packer, &events, first, (int32_t)(way % THRESHOLDS) + 1);
    lane_events_free(&events);
    return listed && !packer->bytes.failed;
}

static void take_back(lane_packer *packer, uint32_t events, size_t size) {
    for (uint32_t at = event_count(packer); at > events; at--)
        if (event_at(packer, at)->starts_token)
            *chain_of(packer, at) = event_at(packer, at)->earlier;
    packer->played.size = events * sizeof(played_event);
    packer->bytes.size = size;
}

bool packer_add(lane_packer *packer, const lane *cut) {
    uint32_t events = event_count(packer);
    size_t size = packer->bytes.size;
    size_t smallest = SIZE_MAX;
    uint32_t best = 0;
    for (uint32_t way = 0; way < THRESHOLDS * (cut->kind->type == LANE_PAIR ? STEP_POLICIES : 1);
         way++) {
        if (!add_encoded(packer, cut, way))
            return false;
        if (packer->bytes.size < smallest) {
            smallest = packer->bytes.size;
            best = way;
        }
        take_back(packer, events, size);
    }
    return add_encoded(packer, cut, best);
}

void packer_clear(lane_packer *packer) {
    ctq_buffer_free(&packer->bytes);
    ctq_buffer_free(&packer->played);
    memset(packer->chains, 0, sizeof packer->chains);
}
