#include "src/live/device/server_rate.h"

#ifdef PULSE_LIBRARY

#include "src/files/library.h"
#include "src/live/system.h"

#include <pulse/pulseaudio.h>

// clang-format off
#define PULSE_FUNCTIONS(X) \
    X(pa_, mainloop_new) X(pa_, mainloop_get_api) X(pa_, mainloop_prepare) X(pa_, mainloop_poll) \
    X(pa_, mainloop_dispatch) X(pa_, mainloop_free) X(pa_, context_new) X(pa_, context_connect) \
    X(pa_, context_get_state) X(pa_, context_get_sink_info_by_name) X(pa_, context_disconnect) \
    X(pa_, context_unref) X(pa_, operation_unref)
// clang-format on

typedef struct {
    PULSE_FUNCTIONS(LIBRARY_POINTER)
} pulse_library;

typedef struct {
    bool done;
    uint32_t rate;
} answer;

static void take_answer(pa_context *context, const pa_sink_info *sink, int last, void *user) {
    (void)context, (void)last;
    *(answer *)user = (answer){true, sink ? sink->sample_spec.rate : ((answer *)user)->rate};
}

static void ask(const pulse_library *pa, pa_mainloop *loop, pa_context *context, answer *out) {
    pa_operation *question = NULL;
    nanoseconds deadline = clock_now() + 2 * SECOND;
    for (nanoseconds left; !out->done && (left = deadline - clock_now()) > 0;) {
        pa_context_state_t state = pa->context_get_state(context);
        if (state == PA_CONTEXT_READY && !question)
            question = pa->context_get_sink_info_by_name(context, NULL, take_answer, out);
        if (!PA_CONTEXT_IS_GOOD(state) ||
            pa->mainloop_prepare(loop, (int)(left / MICROSECOND)) < 0 ||
            pa->mainloop_poll(loop) < 0 || pa->mainloop_dispatch(loop) < 0)
            break;
    }
    if (question)
        pa->operation_unref(question);
}

uint32_t server_rate(void) {
    pulse_library pa;
    answer got = {0};
    pa_mainloop *loop =
        LIBRARY_LOAD(PULSE_LIBRARY, PULSE_FUNCTIONS, &pa, NULL) ? pa.mainloop_new() : NULL;
    if (!loop)
        return 0;
    pa_context *context = pa.context_new(pa.mainloop_get_api(loop), "chiptrq");
    if (context) {
        if (pa.context_connect(context, NULL, PA_CONTEXT_NOAUTOSPAWN, NULL) >= 0)
            ask(&pa, loop, context, &got);
        pa.context_disconnect(context);
        pa.context_unref(context);
    }
    pa.mainloop_free(loop);
    return got.rate;
}

#else

uint32_t server_rate(void) {
    return 0;
}

#endif
