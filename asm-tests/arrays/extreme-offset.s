;! run i=-9223372036854775807 -> r=5
;! run i=9223372036854775807 -> index-out-of-range
;! run i=1 -> index-out-of-range
.width 64
.input i
.data v[2] = {5, 6}
LOAD v[i + 0x7FFF_FFFF_FFFF_FFFF]
HALT
