;! run -> zero=0 five=5 all=-1
.output zero, five, all
LOAD #0
STORE zero
LOAD #5
STORE five
LOAD #-1
STORE all
HALT
