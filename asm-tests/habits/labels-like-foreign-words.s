;! fixable
;! run -> r=0
        LOAD #-1
inc     ADD #1 ;! error E008 `inc:`
again   JMPN inc ;! error E008 `again:`
        JMPN again
_skip   JMPZ end ;! error E008 `_skip:`
        JMP halt
end     HALT ;! error E008 `end:`
halt    HALT ;! error E008 `halt:`
