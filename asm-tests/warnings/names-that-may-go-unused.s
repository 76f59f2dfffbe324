;! run -> r=1
.data _spare
.persist for_a_later_program
start: LOAD #1
HALT
