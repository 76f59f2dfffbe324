; Advances a counter block of 16 bytes, whose first byte is its highest, as AES-CTR does.
;
; $ vramrun examples/circuits/counter.s --set block=hex:000000000000000000000000000001ff --set step=2
; next = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 1]
; wrapped = 0

.input  block[16]: u8, step: u32
.output next[16]: u8, wrapped: u1
.data   addend[4]: u32
.import add, "add128.txt", "reverse bytes in0 out0"

        LOAD step
        STORE addend[0]
        CALL add, block, addend, next, wrapped
        HALT
