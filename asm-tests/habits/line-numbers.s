;! fixable
;! run -> r=3
1   LOAD #1 ;! error E007 does not start with a number
2:  ADD #2 ;! error E007 remove it
3.  HALT ;! error E007 label
