;! run -> r=16
.width 8
.const HUGE = 1 << 100
LOAD #HUGE >> 96
HALT
