;! fixable
;! run -> r=0
        LOAD #-1
inc     ADD #1 ;! error E008 `inc:`
again   JMPN inc ;! error E008 `again:`
        JMPN again
_skip   JMP end ;! error E008 `_skip:`
end     HALT ;! error E008 `end:`
