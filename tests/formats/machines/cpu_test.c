#include "formats/machines/cpu.h"

#include "formats/machines/opcodes.h"
#include "tests/formats/machines/tunes.h"
#include "tests/peers/sidplayfp.h"

// An exerciser runs each opcode on random registers, flags and operands, and folds what comes out,
// with the cycles that it took, into a sum. The sums end up in the SID's registers.

enum { ROUNDS = 40, SUMS = 24, RATE = 44100, SECONDS = 6 };
enum { SEED = 0xf4, SUM = 0xf6, ROUND = 0xf7, HELD = 0xf8, POINTER = 0xf0, POINTERS = 0x90 };
enum { NEAR = 0x10, FAR = 0x60e0, POINTED = 0x6060, TIMER = 0xdd04 }; // the operands

typedef struct {
    uint8_t code;
    const char *name;
    const char *mode;
} opcode;

#define LIST(code, name, mode, cycles) {code, #name, #mode},
static const opcode opcodes[] = {OPCODES(LIST, LIST, LIST, LIST, LIST, LIST)};

typedef struct {
    ctq_buffer code;
    uint16_t random, fold, prepare, collect, shuffle;
} exerciser;

#define EMIT(program, ...) emit(program, BYTES(__VA_ARGS__))
#define CALL(address) 0x20, (uint8_t)(address), (uint8_t)((address) >> 8)

// Returns where the bytes went.
static uint16_t emit(exerciser *program, byte_view bytes) {
    buffer_put(&program->code, bytes.bytes, bytes.size);
    return (uint16_t)(TUNE_INIT + program->code.size - bytes.size);
}

static void emit_routines(exerciser *p) {
    // lsr high; ror low; bcc; eor the taps into high; give low + high
    p->random = EMIT(p, 0x46, SEED + 1, 0x66, SEED, 0xa5, SEED + 1, 0x90, 4, 0x49, 0xb4, 0x85,
                     SEED + 1, 0x65, SEED, RTS);
    // sum = (sum rotated left) + A, with the carry brought round
    p->fold = EMIT(p, 0x06, SUM, 0x65, SUM, 0x85, SUM, RTS);
    p->prepare = EMIT(p, CALL(p->random), 0x85, NEAR, STA(FAR), STA(POINTED));
    EMIT(p, CALL(p->random), 0x29, 0x3f, 0xaa, CALL(p->random), 0x29, 0x3f, 0xa8); // X and Y
    EMIT(p, CALL(p->random), 0x48, CALL(p->random), 0x48);                         // P and A
    EMIT(p, POKE(0xdd0e, 0x11), 0xea, 0xea, LDA_FROM(TIMER), 0x85, HELD, 0x68, 0x28, RTS);
    p->collect = EMIT(p, 0x08, 0xd8, 0x48, LDA_FROM(TIMER), 0x38, 0xe5, HELD, CALL(p->fold));
    EMIT(p, 0x68, CALL(p->fold), 0x68, CALL(p->fold), 0x8a, CALL(p->fold), 0x98, CALL(p->fold));
    EMIT(p, 0xa5, NEAR, CALL(p->fold), LDA_FROM(FAR), CALL(p->fold), LDA_FROM(POINTED),
         CALL(p->fold), RTS);
    // Folds in all that an index reaches, and fills it afresh.
    p->shuffle = EMIT(p, 0xa2, 0x3f, 0xb5, NEAR, 0x5d, WORD(FAR), CALL(p->fold), CALL(p->random));
    EMIT(p, 0x95, NEAR, 0x9d, WORD(FAR), 0xca, 0x10, (uint8_t)-19, RTS);
}

static void emit_instruction(exerciser *p, const opcode *op) {
    EMIT(p, op->code);
    if (strcmp(op->mode, "rel") == 0)
        EMIT(p, 1, 0xe8); // over an inx
    else if (strncmp(op->mode, "ab", 2) == 0)
        EMIT(p, WORD(FAR));
    else if (strncmp(op->mode, "iz", 2) == 0)
        EMIT(p, op->mode[2] == 'x' ? POINTERS : POINTER);
    else if (strncmp(op->mode, "zp", 2) == 0 || strcmp(op->mode, "imm") == 0)
        EMIT(p, NEAR);
}

static void emit_exercise(exerciser *p, const opcode *op) {
    EMIT(p, CALL(p->shuffle), LDA(ROUNDS), 0x85, ROUND);
    uint16_t loop = EMIT(p, CALL(p->random));
    uint16_t operand = strcmp(op->mode, "imm") == 0 ? (uint16_t)(loop + 10) : FAR;
    EMIT(p, 0x8d, (uint8_t)operand, (uint8_t)(operand >> 8), CALL(p->prepare));
    emit_instruction(p, op);
    uint16_t end = EMIT(p, CALL(p->collect), 0xc6, ROUND, 0xd0);
    EMIT(p, (uint8_t)(loop - (end + 7)));
    EMIT(p, 0xa5, SUM, 0x8d, (uint8_t)(op->code * SUMS / 256), 0xd4);
}

static ctq_buffer build_exerciser(void) {
    exerciser program = {0};
    exerciser *p = &program;
    emit_routines(p);
    // No interrupts; and no picture from the next frame on, so that the VIC steals no cycles.
    uint16_t init = EMIT(p, SEI, POKE(0xdc0d, 0x7f), LDA_FROM(0xdc0d), POKE(0xd011, 0), 0xa0, 40,
                         0xca, 0xd0, 0xfd, 0x88, 0xd0, 0xfa);
    EMIT(p, POKE_WORD(TIMER, 0xffff), POKE_WORD(SEED, 0xace1), POKE_WORD(POINTER, FAR),
         CALL(p->shuffle), POKE(SUM, 0));
    EMIT(p, LDA(POINTED >> 8), 0xa2, 0x40, 0x95, POINTERS, 0xca, 0x10, 0xfb);
    for (const opcode *op = opcodes; op < opcodes + 256; op++)
        if (!strstr("brk jam odd lxa las jsr rts rti jmp jmi pha pla php plp txs tsx", op->name))
            emit_exercise(p, op);
    uint16_t end = EMIT(p, POKE(0xd418, 1));
    EMIT(p, 0x4c, (uint8_t)end, (uint8_t)(end >> 8));
    ctq_buffer psid = tune_psid(buffer_view(&p->code), BYTES(RTS));
    ctq_buffer_free(&p->code);
    tune_make_real(&psid);
    tune_set(&psid, PSID_INIT, init);
    return psid;
}

TEST(opcodes_give_the_results_flags_and_cycles_of_libsidplayfp) {
    ctq_buffer psid = build_exerciser();
    sid_peer *peer =
        sid_peer_open(psid.bytes, psid.size, &(sid_peer_options){.rate = RATE, .quick = true});
    CHECK(peer);
    int16_t samples[RATE / 10];
    for (int i = 0; i < SECONDS * 10; i++)
        CHECK(sid_peer_render(peer, samples, RATE / 10));
    uint8_t theirs[32];
    CHECK(sid_peer_registers(peer, 0, theirs));
    sid_peer_free(peer);
    CHECK_EQ(theirs[0x18], 1);

    ctq_file file = tune_load(&psid);
    test_registers *ours = test_trace(&file, 0, 0, SECONDS * 50);
    for (int sum = 0; sum < SUMS; sum++)
        CHECK_THAT(ours[SECONDS * 50 - 1].value[sum] == theirs[sum],
                   "an opcode from $%02X on differs", sum * 256 / SUMS);
    free(ours);
    ctq_file_free(&file);
}

// Calls the code at $0200 of a bare processor. Free it.
static cpu *run(byte_view code, cpu_stop expected) {
    cpu *processor = calloc(1, sizeof *processor);
    CHECK(processor);
    memcpy(processor->memory + 0x200, code.bytes, code.size);
    cpu_call(processor, 0x200);
    processor->deadline = 1000;
    CHECK_EQ(cpu_run(processor), expected);
    return processor;
}

TEST(stack_instructions_keep_their_order_and_cycles) {
    // lda; pha; sec; php; pla; tax; pla; jsr to the rts; rts
    cpu *processor =
        run(BYTES(LDA(7), 0x48, 0x38, 0x08, 0x68, 0xaa, 0x68, JSR(0x20b), RTS), CPU_RETURNED);
    CHECK_EQ(processor->a, 7);
    CHECK_EQ(processor->x, CPU_ALWAYS | CPU_BREAK | CPU_CARRY);
    CHECK_EQ(processor->cycle, 2 + 3 + 2 + 3 + 4 + 2 + 4 + 6 + 6 + 6);
    free(processor);
}

TEST(las_ands_memory_with_the_stack_pointer) {
    cpu *processor = run(BYTES(POKE(0x300, 0x0f), 0xbb, WORD(0x300), 0x02), CPU_JAMMED);
    CHECK(processor->a == 0x0d && processor->x == 0x0d && processor->s == 0x0d);
    free(processor);
}

TEST(a_pointer_wraps_within_its_page) {
    cpu *processor =
        run(BYTES(POKE(0x3ff, 0x34), POKE(0x300, 0x12), 0x6c, WORD(0x3ff)), CPU_AT_BRK);
    CHECK_EQ(processor->pc, 0x1234);
    free(processor);
}

TEST(an_index_wraps_at_the_top_of_memory) {
    cpu *processor = run(BYTES(0xa2, 0x21, LDA(9), 0x9d, WORD(0xffff), RTS), CPU_RETURNED);
    CHECK_EQ(processor->memory[0x20], 9);
    free(processor);
}

TEST(the_2a03_adds_in_binary_whatever_the_decimal_flag) {
    cpu *processor = run(BYTES(0xf8, LDA(9), 0x69, 1, RTS), CPU_RETURNED);
    CHECK_EQ(processor->a, 10);
    free(processor);
}
