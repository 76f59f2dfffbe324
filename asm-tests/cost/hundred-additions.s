; 31 rows of 16 bytes each.
;! run a=3 b=2 -> r=203
;! bytes <= 54000
.input a, b
.data x, laps = -100
        LOAD a
        STORE x
lap:    LOAD x
        ADD b
        STORE x
        LOAD laps
        ADD #1
        STORE laps
        JMPN lap
        LOAD x
        HALT
