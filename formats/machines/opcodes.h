// The 6502's opcodes, each as KIND(code, operation, addressing mode, cycles).
//
//   R  reads its operand; crossing a page costs a cycle     A  changes the accumulator
//   W  writes its operand                                   B  branches
//   M  reads, changes and writes it back                    I  does all by itself
//
// `ign` is a NOP that reads, `jmi` the indirect JMP, and `odd` an unstable opcode.

#ifndef FORMATS_MACHINES_OPCODES_H
#define FORMATS_MACHINES_OPCODES_H

// clang-format off
#define OPCODES(R, W, M, A, B, I) \
    I(0x00, brk, imp, 0) R(0x01, ora, izx, 6) I(0x02, jam, imp, 0) M(0x03, slo, izx, 8) \
    R(0x04, ign, zp,  3) R(0x05, ora, zp,  3) M(0x06, asl, zp,  5) M(0x07, slo, zp,  5) \
    I(0x08, php, imp, 3) R(0x09, ora, imm, 2) A(0x0a, asl, acc, 2) R(0x0b, anc, imm, 2) \
    R(0x0c, ign, abs, 4) R(0x0d, ora, abs, 4) M(0x0e, asl, abs, 6) M(0x0f, slo, abs, 6) \
    B(0x10, bpl, rel, 2) R(0x11, ora, izy, 5) I(0x12, jam, imp, 0) M(0x13, slo, izy, 8) \
    R(0x14, ign, zpx, 4) R(0x15, ora, zpx, 4) M(0x16, asl, zpx, 6) M(0x17, slo, zpx, 6) \
    I(0x18, clc, imp, 2) R(0x19, ora, aby, 4) I(0x1a, nop, imp, 2) M(0x1b, slo, aby, 7) \
    R(0x1c, ign, abx, 4) R(0x1d, ora, abx, 4) M(0x1e, asl, abx, 7) M(0x1f, slo, abx, 7) \
    I(0x20, jsr, imp, 6) R(0x21, and, izx, 6) I(0x22, jam, imp, 0) M(0x23, rla, izx, 8) \
    R(0x24, bit, zp,  3) R(0x25, and, zp,  3) M(0x26, rol, zp,  5) M(0x27, rla, zp,  5) \
    I(0x28, plp, imp, 4) R(0x29, and, imm, 2) A(0x2a, rol, acc, 2) R(0x2b, anc, imm, 2) \
    R(0x2c, bit, abs, 4) R(0x2d, and, abs, 4) M(0x2e, rol, abs, 6) M(0x2f, rla, abs, 6) \
    B(0x30, bmi, rel, 2) R(0x31, and, izy, 5) I(0x32, jam, imp, 0) M(0x33, rla, izy, 8) \
    R(0x34, ign, zpx, 4) R(0x35, and, zpx, 4) M(0x36, rol, zpx, 6) M(0x37, rla, zpx, 6) \
    I(0x38, sec, imp, 2) R(0x39, and, aby, 4) I(0x3a, nop, imp, 2) M(0x3b, rla, aby, 7) \
    R(0x3c, ign, abx, 4) R(0x3d, and, abx, 4) M(0x3e, rol, abx, 7) M(0x3f, rla, abx, 7) \
    I(0x40, rti, imp, 6) R(0x41, eor, izx, 6) I(0x42, jam, imp, 0) M(0x43, sre, izx, 8) \
    R(0x44, ign, zp,  3) R(0x45, eor, zp,  3) M(0x46, lsr, zp,  5) M(0x47, sre, zp,  5) \
    I(0x48, pha, imp, 3) R(0x49, eor, imm, 2) A(0x4a, lsr, acc, 2) R(0x4b, alr, imm, 2) \
    I(0x4c, jmp, imp, 3) R(0x4d, eor, abs, 4) M(0x4e, lsr, abs, 6) M(0x4f, sre, abs, 6) \
    B(0x50, bvc, rel, 2) R(0x51, eor, izy, 5) I(0x52, jam, imp, 0) M(0x53, sre, izy, 8) \
    R(0x54, ign, zpx, 4) R(0x55, eor, zpx, 4) M(0x56, lsr, zpx, 6) M(0x57, sre, zpx, 6) \
    I(0x58, cli, imp, 2) R(0x59, eor, aby, 4) I(0x5a, nop, imp, 2) M(0x5b, sre, aby, 7) \
    R(0x5c, ign, abx, 4) R(0x5d, eor, abx, 4) M(0x5e, lsr, abx, 7) M(0x5f, sre, abx, 7) \
    I(0x60, rts, imp, 6) R(0x61, adc, izx, 6) I(0x62, jam, imp, 0) M(0x63, rra, izx, 8) \
    R(0x64, ign, zp,  3) R(0x65, adc, zp,  3) M(0x66, ror, zp,  5) M(0x67, rra, zp,  5) \
    I(0x68, pla, imp, 4) R(0x69, adc, imm, 2) A(0x6a, ror, acc, 2) R(0x6b, arr, imm, 2) \
    I(0x6c, jmi, imp, 5) R(0x6d, adc, abs, 4) M(0x6e, ror, abs, 6) M(0x6f, rra, abs, 6) \
    B(0x70, bvs, rel, 2) R(0x71, adc, izy, 5) I(0x72, jam, imp, 0) M(0x73, rra, izy, 8) \
    R(0x74, ign, zpx, 4) R(0x75, adc, zpx, 4) M(0x76, ror, zpx, 6) M(0x77, rra, zpx, 6) \
    I(0x78, sei, imp, 2) R(0x79, adc, aby, 4) I(0x7a, nop, imp, 2) M(0x7b, rra, aby, 7) \
    R(0x7c, ign, abx, 4) R(0x7d, adc, abx, 4) M(0x7e, ror, abx, 7) M(0x7f, rra, abx, 7) \
    R(0x80, ign, imm, 2) W(0x81, sta, izx, 6) R(0x82, ign, imm, 2) W(0x83, sax, izx, 6) \
    W(0x84, sty, zp,  3) W(0x85, sta, zp,  3) W(0x86, stx, zp,  3) W(0x87, sax, zp,  3) \
    I(0x88, dey, imp, 2) R(0x89, ign, imm, 2) I(0x8a, txa, imp, 2) I(0x8b, odd, imp, 0) \
    W(0x8c, sty, abs, 4) W(0x8d, sta, abs, 4) W(0x8e, stx, abs, 4) W(0x8f, sax, abs, 4) \
    B(0x90, bcc, rel, 2) W(0x91, sta, izy, 6) I(0x92, jam, imp, 0) I(0x93, odd, imp, 0) \
    W(0x94, sty, zpx, 4) W(0x95, sta, zpx, 4) W(0x96, stx, zpy, 4) W(0x97, sax, zpy, 4) \
    I(0x98, tya, imp, 2) W(0x99, sta, aby, 5) I(0x9a, txs, imp, 2) I(0x9b, odd, imp, 0) \
    I(0x9c, odd, imp, 0) W(0x9d, sta, abx, 5) I(0x9e, odd, imp, 0) I(0x9f, odd, imp, 0) \
    R(0xa0, ldy, imm, 2) R(0xa1, lda, izx, 6) R(0xa2, ldx, imm, 2) R(0xa3, lax, izx, 6) \
    R(0xa4, ldy, zp,  3) R(0xa5, lda, zp,  3) R(0xa6, ldx, zp,  3) R(0xa7, lax, zp,  3) \
    I(0xa8, tay, imp, 2) R(0xa9, lda, imm, 2) I(0xaa, tax, imp, 2) R(0xab, lxa, imm, 2) \
    R(0xac, ldy, abs, 4) R(0xad, lda, abs, 4) R(0xae, ldx, abs, 4) R(0xaf, lax, abs, 4) \
    B(0xb0, bcs, rel, 2) R(0xb1, lda, izy, 5) I(0xb2, jam, imp, 0) R(0xb3, lax, izy, 5) \
    R(0xb4, ldy, zpx, 4) R(0xb5, lda, zpx, 4) R(0xb6, ldx, zpy, 4) R(0xb7, lax, zpy, 4) \
    I(0xb8, clv, imp, 2) R(0xb9, lda, aby, 4) I(0xba, tsx, imp, 2) R(0xbb, las, aby, 4) \
    R(0xbc, ldy, abx, 4) R(0xbd, lda, abx, 4) R(0xbe, ldx, aby, 4) R(0xbf, lax, aby, 4) \
    R(0xc0, cpy, imm, 2) R(0xc1, cmp, izx, 6) R(0xc2, ign, imm, 2) M(0xc3, dcp, izx, 8) \
    R(0xc4, cpy, zp,  3) R(0xc5, cmp, zp,  3) M(0xc6, dec, zp,  5) M(0xc7, dcp, zp,  5) \
    I(0xc8, iny, imp, 2) R(0xc9, cmp, imm, 2) I(0xca, dex, imp, 2) R(0xcb, sbx, imm, 2) \
    R(0xcc, cpy, abs, 4) R(0xcd, cmp, abs, 4) M(0xce, dec, abs, 6) M(0xcf, dcp, abs, 6) \
    B(0xd0, bne, rel, 2) R(0xd1, cmp, izy, 5) I(0xd2, jam, imp, 0) M(0xd3, dcp, izy, 8) \
    R(0xd4, ign, zpx, 4) R(0xd5, cmp, zpx, 4) M(0xd6, dec, zpx, 6) M(0xd7, dcp, zpx, 6) \
    I(0xd8, cld, imp, 2) R(0xd9, cmp, aby, 4) I(0xda, nop, imp, 2) M(0xdb, dcp, aby, 7) \
    R(0xdc, ign, abx, 4) R(0xdd, cmp, abx, 4) M(0xde, dec, abx, 7) M(0xdf, dcp, abx, 7) \
    R(0xe0, cpx, imm, 2) R(0xe1, sbc, izx, 6) R(0xe2, ign, imm, 2) M(0xe3, isc, izx, 8) \
    R(0xe4, cpx, zp,  3) R(0xe5, sbc, zp,  3) M(0xe6, inc, zp,  5) M(0xe7, isc, zp,  5) \
    I(0xe8, inx, imp, 2) R(0xe9, sbc, imm, 2) I(0xea, nop, imp, 2) R(0xeb, sbc, imm, 2) \
    R(0xec, cpx, abs, 4) R(0xed, sbc, abs, 4) M(0xee, inc, abs, 6) M(0xef, isc, abs, 6) \
    B(0xf0, beq, rel, 2) R(0xf1, sbc, izy, 5) I(0xf2, jam, imp, 0) M(0xf3, isc, izy, 8) \
    R(0xf4, ign, zpx, 4) R(0xf5, sbc, zpx, 4) M(0xf6, inc, zpx, 6) M(0xf7, isc, zpx, 6) \
    I(0xf8, sed, imp, 2) R(0xf9, sbc, aby, 4) I(0xfa, nop, imp, 2) M(0xfb, isc, aby, 7) \
    R(0xfc, ign, abx, 4) R(0xfd, sbc, abx, 4) M(0xfe, inc, abx, 7) M(0xff, isc, abx, 7)
// clang-format on

#endif
