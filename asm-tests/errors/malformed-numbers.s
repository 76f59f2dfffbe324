LOAD #0x ;! error E003 `0x`
LOAD #0b102 ;! error E003 `0b102`
LOAD #12ab ;! error E003 `12ab`
LOAD #1.5 ;! error E003 whole numbers
HALT
