; Whatever is the macro's own, and whichever comes first.
.macro cell_first
        .data a
        .input a ;! error E011 `a`
.endm
.macro label
        .output b ;! error E011 `b`
b:
.endm
.macro constant
        .const c = 1
        .persist c[2] ;! error E011 `c`
.endm
.macro declare name
        .persist name
.endm
.macro passed_on
        .data d
        declare d ;! error E011 `d`
.endm
cell_first
label
constant
passed_on
declare e
declare e ;! error E011 `e`
HALT
