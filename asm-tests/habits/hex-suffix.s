;! fixable
;! run -> r=320
LOAD #65
ADD #0FFh ;! error E003 `0xFF`
HALT
