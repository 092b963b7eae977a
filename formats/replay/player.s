; The replay player: it plays back a song's register writes, on the C64 or (with -D NES) the NES.
;
;   start + 0   init: the song in A, counted from 0
;   start + 3   play: call it at the song's rate
;
; A song is cut into lanes, each a few registers that change together, and a lane is a string of
; tokens. An event is the tokens that stand for one call, or for a run of like calls.
;
;   $00+r value        write register r of the lane; the event goes on
;   $20+r value        the same, and the event ends
;   $40+n              rest for n+1 calls
;   $80+n step         for n+1 calls, add a signed byte to the lane's pair of registers
;   $A0+n low high     the same with a word
;   $B0 low high       set the pair
;   $B1 low high       go on at this address; on the NES, its bank follows
;   $B2 n low high     quote: play n events from this address, then go on here
;   $C0+n back         quote n+1 events from `back` bytes before this token
;   $E0+n low high     quote n+1 events from this address
;
; Quotes nest, so nothing is ever unpacked into RAM. One that would outlast the quote around it
; needs no way back; so a quote may run into itself, and is then a loop.
;
; The exporter fills in `lane_count`, `lane_bases` and `lane_pages`, and puts at `songs` a word for
; each song that points at: its CIA latch (0 for the video rate), then each lane's address and bank.

WRITE_LAST  = $20
REST        = $40
SWEEP       = $80
SWEEP_WORD  = $a0
SET         = $b0
GO_TO       = $b1
QUOTE_LONG  = $b2
QUOTE_NEAR  = $c0
QUOTE_FAR   = $e0

DEPTH       = 7                 ; of quotes within quotes
LANES       = 33                ; eleven for each of three SIDs

.ifdef NES
START       = $8000
APU_STATUS  = $4015
LANE_WINDOW = $5ff9             ; the bank registers of $9000, $A000 and $B000
register    = $fa
cursor      = $fc
target      = $fe
.else
START       = $1000
CHIP        = $d400
PORT        = $01
CIA_LATCH   = $dc04
cursor      = $fb
target      = $fd
.endif

        .org START
        jmp init
        jmp play
        .word songs
lane_count:
        .byte 0
lane_bases:                     ; each lane's first register
        .res LANES
.ifdef NES
lane_pages:                     ; and the high byte of its address
        .res LANES
.endif

init:   asl a
        tax
        lda songs,x
        sta cursor
        lda songs+1,x
        sta cursor+1
        ldy #1
.ifndef NES
        lda (cursor),y
        beq @lanes
        sta CIA_LATCH+1
        dey
        lda (cursor),y
        sta CIA_LATCH
        iny
.endif
@lanes: ldx #0
        stx count
@lane:  iny
        lda (cursor),y
        sta next_low,x
        iny
        lda (cursor),y
        sta next_high,x
        iny
.ifdef NES
        lda (cursor),y
        sta bank,x
.endif
        lda #0
        sta events_left,x
        lda #1
        sta calls_left,x
        lda count
        sta top,x
        clc
        adc #DEPTH
        sta count
        inx
        cpx lane_count
        bne @lane
.ifdef NES
        lda #0
        sta mapped
        sta APU_STATUS
.endif
        ; Each lane's first event is the song's set-up, so go on into play.

play:
.ifndef NES
        lda PORT                ; the song may lie under BASIC
        pha
        and #%111
        cmp #%111
        bne :+
        dec PORT
:
.endif
        ldx #0
each_lane:
        dec calls_left,x
        beq next_event
.ifndef NES
        lda sweeping,x
        beq lane_done
sweep_once:
        clc
        lda pair_low,x
        adc step_low,x
        sta pair_low,x
        lda pair_high,x
        adc step_high,x
        sta pair_high,x
write_pair:
        ldy lane_bases,x
        lda pair_low,x
        sta CHIP,y
        lda pair_high,x
        sta CHIP+1,y
.endif
lane_done:
        inx
        cpx lane_count
        bne each_lane
.ifndef NES
        pla
        sta PORT
.endif
        rts

; From here on X is the lane, and Y counts the bytes taken from the cursor.

next_event:
.ifdef NES
        ldy bank,x
        cpy mapped
        beq :+
        sty mapped
        sty LANE_WINDOW
        iny
        sty LANE_WINDOW+1
        iny
        sty LANE_WINDOW+2
:
.endif
        lda next_low,x
        sta cursor
        lda next_high,x
        sta cursor+1
next_token:
        ldy #0
        lda (cursor),y
        iny
        cmp #GO_TO
        bcs steer
.ifndef NES
        cmp #SWEEP
        bcc :+
        jmp change_pair
:
.endif
        cmp #REST
        bcc write_registers
        sbc #REST-1
hold:   sta calls_left,x
.ifndef NES
        lda #0
        sta sweeping,x
.endif
        jsr end_event
        jmp lane_done

write_registers:
        stx lane
.ifdef NES
        ldy lane_pages,x
        sty register+1
        ldy #1
.endif
@write: sta target              ; the token
        and #WRITE_LAST-1
        adc lane_bases,x        ; the carry is clear
.ifdef NES
        sta register
        ldx #0
        lda (cursor),y
        sta (register,x)
.else
        tax
        lda (cursor),y
        sta CHIP,x
.endif
        iny
        ldx lane
        lda target
        cmp #WRITE_LAST
        bcs @last
        lda (cursor),y
        iny
        bne @write              ; always
@last:  lda #1
        bne hold

steer:  bne @quote
        lda (cursor),y          ; GO_TO, which is never inside a quote
.ifdef NES
        sta next_low,x
        iny
        lda (cursor),y
        sta next_high,x
        iny
        lda (cursor),y
        sta bank,x
        jmp next_event
.else
        sta target
        iny
        lda (cursor),y
        sta target+1
        bne follow              ; always
.endif
@quote: cmp #QUOTE_NEAR
        bcs @short
        lda (cursor),y
        iny
        sta count
        bne read_address        ; always
@short: pha
        and #%11111
        adc #0                  ; the carry is set
        sta count
        pla
        cmp #QUOTE_FAR
        bcs read_address
        sec
        lda cursor
        sbc (cursor),y
        sta target
        lda cursor+1
        sbc #0
        sta target+1
        iny
        bne quote               ; always

read_address:
        lda (cursor),y
        sta target
        iny
        lda (cursor),y
        sta target+1
        iny

quote:  lda events_left,x
        beq @push
        sec
        sbc count
        bcc follow              ; the quote around it ends first
        beq follow
@push:  pha
        tya
        ldy top,x
        inc top,x
        clc
        adc cursor
        sta back_low,y
        lda cursor+1
        adc #0
        sta back_high,y
        pla
        sta back_left,y
        lda count
        sta events_left,x
follow: lda target
        sta cursor
        lda target+1
        sta cursor+1
        jmp next_token

.ifndef NES
change_pair:
        cmp #SET
        beq @set
        sta sweeping,x
        and #%11111
        adc #1                  ; the carry is clear
        sta calls_left,x
        lda (cursor),y
        sta step_low,x
        iny
        lda sweeping,x
        cmp #SWEEP_WORD
        bcs @word
        lda step_low,x
        and #$80                ; extend the sign
        beq @step
        lda #$ff
        bne @step
@word:  lda (cursor),y
        iny
@step:  sta step_high,x
        jsr end_event
        jmp sweep_once

@set:   lda (cursor),y
        sta pair_low,x
        iny
        lda (cursor),y
        sta pair_high,x
        iny
        inc calls_left,x
        jsr end_event
        jmp write_pair
.endif

; Keeps the place after this event: the next token, or the way back from a quote that is over.
end_event:
        lda events_left,x
        beq @onward
        dec events_left,x
        beq @back
@onward:
        tya
        clc
        adc cursor
        sta next_low,x
        lda cursor+1
        adc #0
        sta next_high,x
        rts
@back:  dec top,x
        ldy top,x
        lda back_low,y
        sta next_low,x
        lda back_high,y
        sta next_high,x
        lda back_left,y
        sta events_left,x
        rts

; The variables take no room in the assembled bytes.
code_end:
        .bss
.ifdef NES
        .org $0200
.else
        .org code_end
.endif
calls_left:     .res LANES      ; until the next event
events_left:    .res LANES      ; in the present quote; 0 outside one
next_low:       .res LANES
next_high:      .res LANES
top:            .res LANES      ; of the lane's part of the three stacks
back_low:       .res LANES * DEPTH
back_high:      .res LANES * DEPTH
back_left:      .res LANES * DEPTH
.ifdef NES
bank:           .res LANES
mapped:         .res 1
.else
sweeping:       .res LANES
step_low:       .res LANES
step_high:      .res LANES
pair_low:       .res LANES
pair_high:      .res LANES
.endif
lane:           .res 1
count:          .res 1

.ifdef NES
songs = code_end
.else
songs:
.endif
