.include "ping.inc"
.include "../cycle.s"
        MUL #10
