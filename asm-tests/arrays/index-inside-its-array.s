; The store changes its own index.
;! run i=0 -> v=[7,0]
;! run i=1 -> v=[1,7]
.input i
.output v[2]
LOAD i
STORE v[0]
LOAD #7
STORE v[v[0]]
HALT
