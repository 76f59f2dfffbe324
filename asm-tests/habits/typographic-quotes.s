;! fixable
;! run -> r=202
.data a[] = “h”     ;! error E002 U+201C ... typographic quote ... `"h"`
.data b[] = „x“     ;! error E002 `"x"`
.data c[] = « x »   ;! error E002 `"x"`
.data d[] = 'xy'    ;! error E002 double quotes
LOAD #‘a’           ;! error E002 `'a'`
ADD a[0]
ADD b[0]
SUB c[0]
ADD d[1]
SUB d[0]
ADD e[0]
SUB #'x'
HALT
.data e[] = "x”     ;! error E002 U+201D
