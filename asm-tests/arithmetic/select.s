; Both operands are read, so an index traps even in the one that is not chosen.
;! run c=-8 i=1 -> r=20
;! run c=0 i=1 -> r=-7
;! run c=0 i=2 -> index-out-of-range
.input c, i
.data  v[2] = {10, 20}
        LOAD c
        SEL v[i], #-7
        HALT
