;! run -> r=1
LOAD #1
HALT
ADD #1 ;! warning W001 2 instructions
ADD #2
