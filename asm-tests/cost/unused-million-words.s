;! run a=7 -> r=7
;! bytes <= 3000
.input a
.data v[1 << 20]
LOAD a
STORE v[(1 << 20) - 1]
LOAD v[1048575]
HALT
