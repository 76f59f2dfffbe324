;! run -> r=1
;! run --define=N=4 -> r=20
;! run --define=N=0x10 -> r=3
;! run --define=N=9 --define=N=-1 -> r=1
.const N = 2, TWICE = 2 * N
.if N < 4
        LOAD #1
.else
  .if TWICE == 8
        .const K = 5
  .else
        .const K = 3
  .endif
        LOAD #K
  .if N == 4
        MUL #N
  .endif
.endif
HALT
