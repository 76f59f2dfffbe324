;! plain -> out-of-budget
.maxcost 10 ;! warning W007 no run can halt within the budget of 10
        LOAD #-100
loop:   ADD #1
        JMPN loop
        HALT
