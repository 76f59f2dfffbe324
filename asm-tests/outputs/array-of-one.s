;! run v=4 -> y=[4]
.input v[1]
.output y[1]
LOAD v[0]
STORE y[0]
HALT
