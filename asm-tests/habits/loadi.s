;! fixable
;! run -> r=7
LOADI 5 ;! error E007 `LOAD #5`
addi 2 ;! error E007 `ADD #2`
HALT
