;! run -> r=-1
.width 16
LOAD #0xFFFF
HALT
