;! run -> out-of-budget
.maxcost 20
spin: JMP spin ;! warning W005 no way out
