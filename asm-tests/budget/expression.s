;! run -> r=1
.maxcost LAPS * 2
.const LAPS = 1
LOAD #1
HALT
