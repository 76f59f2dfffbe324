;! run a=-1 -> r=1
;! run a=1 -> r=3
.input a
        LOAD a
        JMPN first
        JMPN never
        LOAD #3
        HALT
first:  JMPN second
never:  LOAD #2
        HALT
second: LOAD #1
        HALT
