;! fixable
;! run -> r=2
.maxcost = 9 ;! error E004 remove it
.width: 8 ;! error E004 remove it
.const N 4 ;! error E004 put `=`
.data x -2 ;! error E004 put `=`
.data v[1] {0} ;! error E004 put `=`
        LOAD x
        ADD #N
        ADD v[0]
        HALT
