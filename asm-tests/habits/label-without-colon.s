;! fixable
;! run -> r=0
        LOAD #-2
loop    ADD #1 ;! error E008 `loop:`
        JMPN loop
        JMP alone
alone ;! error E008 `alone:`
        JMP done
done    HALT ;! error E008 `done:`
