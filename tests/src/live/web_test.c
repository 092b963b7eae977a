#include "src/live/web/address.h"
#include "tests/harness/test.h"

#define TOKEN "00112233445566778899aabb"

static bool may_enter(const char *path, const char *host, const char *origin) {
    return web_may_enter(TOKEN, path, host, origin);
}

TEST(the_page_is_served_on_any_forwarded_loopback_port) {
    CHECK(may_enter("/" TOKEN, "localhost:8765", ""));
    CHECK(may_enter("/" TOKEN, "127.0.0.1:9", "http://127.0.0.1:9"));
    CHECK(may_enter("/" TOKEN, "[::1]", "http://[::1]"));
}

TEST(the_token_must_be_whole_and_alone) {
    CHECK(!may_enter("/", "localhost", ""));
    CHECK(!may_enter("", "localhost", ""));
    CHECK(!may_enter("/00112233445566778899aabc", "localhost", ""));
    CHECK(!may_enter("/" TOKEN "/", "localhost", ""));
}

TEST(a_foreign_host_or_origin_is_refused) {
    CHECK(!may_enter("/" TOKEN, "", ""));
    CHECK(!may_enter("/" TOKEN, "localhost.example", ""));
    CHECK(!may_enter("/" TOKEN, "localhost:1@example", ""));
    CHECK(!may_enter("/" TOKEN, "localhost:8765", "http://localhost:8766"));
    CHECK(!may_enter("/" TOKEN, "localhost:8765", "null"));
}
