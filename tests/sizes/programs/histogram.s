; Counts 256 bytes into 64 bins.
.width  16
.include "loops.inc"
.input  bytes[256]
.output counts[64]
.data   i, bin

count:  LOAD bytes[i]
        AND #255
        SHR #2
        STORE bin
        LOAD counts[bin]
        ADD #1
        STORE counts[bin]
        next i, 256, count
        HALT
