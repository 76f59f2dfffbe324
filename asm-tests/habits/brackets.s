;! fixable
;! run i=0 -> r=7
.input i
.data v[2] = {5, 7}
        LOAD [i] ;! error E007 `LOAD i`
        ADD v(i+1) ;! error E007 `v[i+1]`
        HALT
