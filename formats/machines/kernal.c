#include "formats/machines/kernal.h"

enum { BASIC_ROM = 0xa000, BASIC_END = 0xc000, KERNAL_ROM = 0xe000 };
enum {
    IS_PAL = 0x02a6,
    USER_IRQ = 0x0314,
    USER_NMI = 0x0318,
    NMI_VECTOR = 0xfffa,
    IRQ_VECTOR = 0xfffe
};
enum { IRQ_ENTRY_CYCLES = 29, NMI_ENTRY_CYCLES = 7, EXIT_CYCLES = 22 };

enum {
    IRQ_SERVICE = 0xea31, // the keyboard and the cursor, and then on to the next
    IRQ_KEYBOARD = 0xea7b,
    IRQ_ACKNOWLEDGE = 0xea7e,
    IRQ_EXIT = 0xea81,
    NMI_SERVICE = 0xfe47,
    NMI_EXIT = 0xfebc,
    BARE_RTI = 0xfec1,
};

// The screen, the keyboard, and resets of what a tune goes on to set for itself.
static const uint16_t skipped_routines[] = {
    0xe518, 0xe536, 0xe544, 0xe566, 0xe716, 0xea87, 0xfd15, 0xfda3, 0xff5b,
    0xff81, 0xff84, 0xff8a, 0xff9f, 0xffd2, 0xffe4, 0xffea, 0xfff0,
};

static bool kernal_is_in(const cpu *processor) {
    return processor->memory[C64_PORT] & C64_HIRAM;
}

static bool in_rom(const cpu *processor) {
    if (processor->pc >= BASIC_ROM && processor->pc < BASIC_END)
        return kernal_is_in(processor) && processor->memory[C64_PORT] & C64_LORAM;
    return processor->pc >= KERNAL_ROM && kernal_is_in(processor);
}

static void set_word(cpu *processor, uint16_t address, uint16_t value) {
    processor->memory[address] = (uint8_t)value;
    processor->memory[address + 1] = (uint8_t)(value >> 8);
}

void kernal_reset(c64 *machine) {
    cpu *processor = &machine->base.processor;
    processor->memory[0] = 0x2f;
    processor->memory[IS_PAL] = machine->tune->program.region == CTQ_PAL;
    set_word(processor, USER_IRQ, IRQ_SERVICE);
    set_word(processor, USER_NMI, NMI_SERVICE);
    for (uint32_t page = BASIC_ROM >> 8; page < CPU_PAGES; page++)
        if (page < BASIC_END >> 8 || page >= KERNAL_ROM >> 8)
            processor->traps[page] = CPU_TRAP_JUMP;
}

void kernal_enter_irq(c64 *machine) {
    cpu *processor = &machine->base.processor;
    cpu_interrupt(processor, cpu_word(processor, kernal_is_in(processor) ? USER_IRQ : IRQ_VECTOR));
    if (!kernal_is_in(processor))
        return;
    cpu_push(processor, processor->a);
    cpu_push(processor, processor->x);
    cpu_push(processor, processor->y);
    processor->cycle += IRQ_ENTRY_CYCLES;
}

void kernal_enter_nmi(c64 *machine) {
    cpu *processor = &machine->base.processor;
    cpu_interrupt(processor, cpu_word(processor, kernal_is_in(processor) ? USER_NMI : NMI_VECTOR));
    if (kernal_is_in(processor))
        processor->cycle += NMI_ENTRY_CYCLES;
}

bool kernal_at_irq_exit(const c64 *machine) {
    uint16_t pc = machine->base.processor.pc;
    return in_rom(&machine->base.processor) &&
           (pc == IRQ_SERVICE || pc == IRQ_SERVICE + 3 || pc == IRQ_KEYBOARD ||
            pc == IRQ_ACKNOWLEDGE || pc == IRQ_EXIT || pc == NMI_EXIT);
}

static uint16_t pull_address(cpu *processor) {
    uint8_t low = cpu_pull(processor);
    return (uint16_t)(low | cpu_pull(processor) << 8);
}

static void return_from_interrupt(cpu *processor) {
    processor->p = cpu_pull(processor) & (uint8_t)~CPU_BREAK;
    processor->pc = pull_address(processor);
}

static bool is_skipped(uint16_t address) {
    for (size_t i = 0; i < sizeof skipped_routines / sizeof *skipped_routines; i++)
        if (skipped_routines[i] == address)
            return true;
    return false;
}

static bool run_routine(c64 *machine) {
    cpu *processor = &machine->base.processor;
    uint16_t pc = processor->pc;
    if (kernal_at_irq_exit(machine)) {
        if (pc < IRQ_EXIT)
            cia_read(&machine->cias[0], processor->cycle, CIA_INTERRUPTS);
        processor->y = cpu_pull(processor);
        processor->x = cpu_pull(processor);
        processor->a = cpu_pull(processor);
        return_from_interrupt(processor);
    } else if (pc == NMI_SERVICE || pc == BARE_RTI) {
        return_from_interrupt(processor);
    } else if (is_skipped(pc)) {
        processor->a = 0; // no key was pressed
        processor->p |= CPU_ZERO;
        processor->pc = (uint16_t)(pull_address(processor) + 1);
    } else {
        return false;
    }
    processor->cycle += EXIT_CYCLES;
    return true;
}

bool kernal_stand_in(c64 *machine) {
    const c64_tune *tune = machine->tune;
    const cpu *processor = &machine->base.processor;
    // A stack full of ROM addresses could keep this going for ever.
    for (uint32_t depth = 0; in_rom(processor); depth++) {
        // A PSID that strays under a ROM expects its own code there.
        bool own_code = !tune->real && processor->pc >= tune->load && processor->pc < tune->end;
        if (depth == CPU_STACK || !run_routine(machine))
            return own_code;
    }
    return true;
}
