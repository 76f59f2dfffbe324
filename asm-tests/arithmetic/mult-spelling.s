;! run a=6 -> r=42
.input a
LOAD a
MULT #7
HALT
