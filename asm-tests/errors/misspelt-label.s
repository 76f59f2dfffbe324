; The cell is as near, but a jump needs a label.
;! fixable
;! run -> r=0
.data finis
        LOAD finis
        JMP finisj ;! error E010 did you mean `finish`?
finish: HALT
