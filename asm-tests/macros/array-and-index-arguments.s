;! run i=0 -> r=23
.input i
.data v[3] = {1, 2, 20}
.macro add_next array, index
        ADD array[index + 1]
.endm
LOAD #1
add_next v, i
add_next v, i + 1
HALT
