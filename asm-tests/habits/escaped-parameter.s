;! fixable
;! run -> r=4
.macro get value
        LOAD \value ;! error E007 plain name
.endm
        get #4
        HALT
