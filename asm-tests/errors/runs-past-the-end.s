;! fixable
;! run -> r=1
LOAD #1 ;! error E024 `HALT`
