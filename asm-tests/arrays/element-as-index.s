;! run at=9,1 -> r=6
.input at[2]
.data v[2] = {5, 6}
LOAD v[at[1]]
HALT
