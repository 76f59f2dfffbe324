;! run a=3 -> r=16
.input a
.macro times n
  .if n == 1
        .const EXTRA = 1
  .else
        .const EXTRA = 0
        MUL #n
  .endif
        ADD #EXTRA
.endm
LOAD a
times 1
times 4
HALT
