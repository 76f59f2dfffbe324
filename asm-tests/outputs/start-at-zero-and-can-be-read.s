;! run a=4 -> y=8 v=[0,8,0]
.input a
.output y, v[3]
LOAD y
ADD a
STORE y
ADD y
STORE y
STORE v[1]
HALT
