;! run i=1 -> r=12
.input i
.persist total = 5, db[2] = {6, 7}
LOAD total
ADD db[i]
STORE total
HALT
