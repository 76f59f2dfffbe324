;! run -> r=-7
LOAD #-7
HALT
