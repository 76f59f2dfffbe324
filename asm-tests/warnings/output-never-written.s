;! run -> y=1 z=0
.output y
.output z ;! warning W003 `z` is never written
LOAD #1
STORE y
HALT
