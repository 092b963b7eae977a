#include "chips/2a03/dac.h"
#include "tests/harness/test.h"

enum { CYCLES = 2000, LOAD = 28977, BURSTS = 6 };

static double output_of(int32_t conductance) {
    return -(double)LOAD / conductance;
}

static edge_list random_edges(uint64_t *seed, level_edge *room, int32_t moves[CYCLES]) {
    edge_list list = {room, 0};
    uint32_t longest_gap = 8U << test_random(seed, 9);
    for (uint32_t cycle = 3;
         (cycle += test_random(seed, longest_gap)) < CYCLES && list.count < 280;) {
        int32_t change = (int32_t)test_random(seed, 800) - 400;
        room[list.count++] = edge_at(cycle, change);
        moves[cycle] += change;
    }
    room[list.count] = NO_EDGE;
    return list;
}

static void random_bursts(uint64_t *seed, edge_burst bursts[BURSTS], int32_t moves[CYCLES]) {
    uint32_t cycle = 0;
    for (int i = 0; i < BURSTS; i++) {
        uint32_t count = test_random(seed, NOISE_BATCH + 1);
        int32_t change = (int32_t)test_random(seed, 7000) - 3500;
        bursts[i] = (edge_burst){0, {cycle, 1 + test_random(seed, 5)}, change};
        for (uint32_t firing = 0; firing < count; firing++, cycle += bursts[i].timer.period)
            if (test_random(seed, 2)) {
                bursts[i].firings |= UINT64_C(1) << firing;
                moves[cycle] += change;
                change = -change;
            }
    }
}

static void check_against_a_clocked_dac(const vector_loops *loops) {
    uint64_t seed = 1;
    step_kernel kernel;
    step_kernel_init(&kernel, loops);
    for (int round = 0; round < 300; round++) {
        int32_t moves[CYCLES] = {0};
        level_edge rooms[4][STEP_QUEUE] = {0};
        edge_burst bursts[BURSTS];
        edge_list one = random_edges(&seed, rooms[0], moves);
        edge_list edges = merge_edges(one, random_edges(&seed, rooms[1], moves), rooms[2]);
        random_bursts(&seed, bursts, moves);

        step_buffer out = {.kernel = &kernel};
        resistor_dac dac = {LOAD, 2 * LOAD};
        edges = loops->merge_bursts(&kernel, edges, (burst_list){bursts, BURSTS}, rooms[3]);
        steps_add_edges(&out, edges, &dac, 0);
        double changes[CYCLES] = {0};
        for (size_t i = 0; i < out.queue.count; i++)
            changes[out.queue.cycles[i]] += out.queue.sizes[i];

        int32_t conductance = 2 * LOAD;
        for (int cycle = 0; cycle < CYCLES; conductance += moves[cycle++])
            CHECK_NEAR(changes[cycle],
                       output_of(conductance + moves[cycle]) - output_of(conductance), 1e-6);
        CHECK_EQ(dac.conductance, conductance);
    }
}

TEST(edges_and_bursts_give_the_output_of_a_dac_that_is_clocked_cycle_by_cycle) {
    for (uint32_t width = 0; vector_loops_at(width); width++)
        check_against_a_clocked_dac(vector_loops_at(width));
}
