; An index that is known costs nothing, however long the array.
;! run a=7 -> r=7
;! bytes <= 3000
.input a
.data v[65536], i = 40000
LOAD a
STORE v[i+1]
LOAD v[40001]
HALT
