;! run -> r=-1
.width 8
.width 4 + 4
LOAD #255
HALT
