.data a[2][2] = {{1, 2, 3}} ;! error E020 a row of `a` has 2 words, but 3 values
.data b[2][2] = {{1}, {2}, {3}} ;! error E020 `b` has 4 words
.data c[2][2] = {1, {2}} ;! error E020 no row
.data d[2] = {{1}} ;! error E020 no row
.data e[2] = "abc" ;! error E020 `e[3]`
.data f = "abc" ;! error E020 `f[]`
.data g[] = "a\qb" ;! error E004 `\q` is no escape
.data h[] = {} ;! error E020 0 words
.data k[] = fill(1) ;! error E020 no length
.data l[2][] = {1, 2} ;! error E020 only the first
.data m[]: i8 = "é" ;! error E017 195 does not fit in `i8`
.data n[len(n)] ;! error E019 not known yet
.data o[][1 << 24] = {{1}, {2}} ;! error E025 words of memory
.data p[1 << 13][1 << 13] ;! error E025 words of memory
LOAD #fill(1) ;! error E013 `fill`
LOAD #size(a) ;! error E010 no function `size`
LOAD #len(3) ;! error E013 expected an array
LOAD #'ab' ;! error E002 one character
LOAD #"a" ;! error E004 single quotes
HALT
