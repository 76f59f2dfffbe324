; The 100 laps have no rows: their 400 steps take about 8 bytes each, where one ADD takes 500.
;! run a=0 -> r=0
;! run a=1 -> r=1
;! bytes <= 5000
.input a
.data x, laps = 100
        LOAD a
        STORE x
lap:    LOAD x
        SHL #4
        AND #0xFF00_0000
        SHR #4
        XOR x
        OR #0
        STORE x
        LOAD laps
        SUB #1
        STORE laps
        JMPZ done
        JMP lap
done:   LOAD x
        HALT
